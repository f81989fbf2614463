//! Generates the C header into `OUT_DIR`. A test compares it with the committed `include/umst.h`.

fn main() {
    println!("cargo::rerun-if-changed=cbindgen.toml");
    println!("cargo::rerun-if-changed=src/ffi");
    #[cfg(feature = "ffi")]
    generate_header();
}

#[cfg(feature = "ffi")]
fn generate_header() {
    let out = std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR");
    let config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    // `with_src` reads the module alone. `with_crate` would run cargo, and need the network.
    match cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate() {
        Ok(header) => drop(header.write_to_file(std::path::Path::new(&out).join("umst.h"))),
        // The compiler explains a syntax error better, so let it have its turn.
        Err(error @ cbindgen::Error::ParseSyntaxError { .. }) => println!("cargo::warning={error}"),
        Err(error) => panic!("cannot generate umst.h: {error}"),
    }
}
