# Sourced by .ci/c and .ci/package. Copies the working tree to a git repository, $scratch/umst,
# outside the checkout, and goes there. Both scripts build in one folder, which outlasts the copy.

checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-$checkout/target}/ci")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

step() { echo "== $* (at $SECONDS s)"; }
fail() { echo "$0: $*" >&2; exit 1; }

mkdir "$scratch/umst"
git -C "$checkout" ls-files -z --cached --others --exclude-standard |
    tar -C "$checkout" --null --ignore-failed-read -cT - | tar -xC "$scratch/umst"
cd "$scratch/umst"
git init -q
git add -A
git -c user.name=ci -c user.email=ci@localhost -c commit.gpgsign=false commit -qm Snapshot
