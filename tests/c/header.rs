//! The committed header is the one that cbindgen generates.
//!
//! A test generates it and not a build script, so that no user's build has to compile cbindgen.

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

const VERSION_MACROS: [&str; 6] = [
    "",
    "// The version of this header. umst_version() gives that of the library which is linked.",
    concat!("#define UMST_VERSION_MAJOR ", env!("CARGO_PKG_VERSION_MAJOR")),
    concat!("#define UMST_VERSION_MINOR ", env!("CARGO_PKG_VERSION_MINOR")),
    concat!("#define UMST_VERSION_PATCH ", env!("CARGO_PKG_VERSION_PATCH")),
    concat!("#define UMST_VERSION_STRING \"", env!("CARGO_PKG_VERSION"), "\""),
];

fn generate() -> String {
    let mut config = cbindgen::Config::from_file(format!("{ROOT}/cbindgen.toml")).unwrap();
    config.after_includes = Some(VERSION_MACROS.join("\n"));
    // `with_src` reads the module alone. `with_crate` would run cargo, and need the network.
    let builder =
        cbindgen::Builder::new().with_config(config).with_src(format!("{ROOT}/src/ffi/mod.rs"));
    let mut header = Vec::new();
    builder.generate().unwrap().write(&mut header);
    String::from_utf8(header).unwrap()
}

#[test]
fn the_committed_header_is_fresh() {
    let generated = generate();
    let path = format!("{ROOT}/include/umst.h");
    if std::env::var_os("UMST_UPDATE_HEADER").is_some() {
        std::fs::write(&path, &generated).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().lines().eq(generated.lines()),
        "include/umst.h is stale: run UMST_UPDATE_HEADER=1 cargo test --test c header"
    );
}
