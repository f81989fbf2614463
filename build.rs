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
    let mut config = cbindgen::Config::from_file("cbindgen.toml").expect("cbindgen.toml is valid");
    config.after_includes = Some(version_macros());
    // `with_src` reads the module alone. `with_crate` would run cargo, and need the network.
    match cbindgen::Builder::new().with_config(config).with_src("src/ffi/mod.rs").generate() {
        Ok(header) => drop(header.write_to_file(std::path::Path::new(&out).join("umst.h"))),
        // The compiler explains a syntax error better, so let it have its turn.
        Err(error @ cbindgen::Error::ParseSyntaxError { .. }) => println!("cargo::warning={error}"),
        Err(error) => panic!("cannot generate umst.h: {error}"),
    }
}

#[cfg(feature = "ffi")]
fn version_macros() -> String {
    let lines = [
        "",
        "// The version of this header. umst_version() gives that of the library which is linked.",
        concat!("#define UMST_VERSION_MAJOR ", env!("CARGO_PKG_VERSION_MAJOR")),
        concat!("#define UMST_VERSION_MINOR ", env!("CARGO_PKG_VERSION_MINOR")),
        concat!("#define UMST_VERSION_PATCH ", env!("CARGO_PKG_VERSION_PATCH")),
        concat!("#define UMST_VERSION_STRING \"", env!("CARGO_PKG_VERSION"), "\""),
    ];
    lines.join("\n")
}
