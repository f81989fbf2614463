//! The committed header is the one that cbindgen generates.

#[test]
fn the_committed_header_is_fresh() {
    let generated = include_str!(concat!(env!("OUT_DIR"), "/umst.h"));
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/include/umst.h");
    if std::env::var_os("UMST_UPDATE_HEADER").is_some() {
        std::fs::write(path, generated).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap().lines().eq(generated.lines()),
        "include/umst.h is stale: run UMST_UPDATE_HEADER=1 cargo test --test c header"
    );
}
