# Sourced by the scripts beside it, with $ci set to their folder. Sets $umst to the release binary,
# which it builds unless UMST names one, and $scratch to a folder that goes when the script ends.
if [ -z "${UMST:-}" ]; then
    (cd "$ci/.." && cargo build --quiet --release --locked --lib --bin umst)
    UMST=$(cd "$ci/.." && realpath "${CARGO_TARGET_DIR:-target}/release/umst")
fi
umst=$(realpath "$UMST")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
