# Sourced by the scripts that run examples from the docs.

# code_blocks PAGE LANGUAGE [WHICH]
#
# Prints the fenced blocks of a Markdown page that are in one language. WHICH chooses one of them: by its
# number from 1, or else as the first that holds that text. It fails if there is no such block.
code_blocks() {
    awk -v fence='```'"$2" -v which="${3:-}" '
        function is_chosen() {
            return which == "" || (!found && (which ~ /^[0-9]+$/ ? count == which : index(block, which)))
        }
        /^```/ && inside { if (is_chosen()) { printf "%s", block; found = 1 }; inside = 0; next }
        $0 == fence { inside = 1; count++; block = ""; next }
        inside { block = block $0 "\n" }
        END { exit !found }' "$1" || { echo "$1 has no $2 block ${3:-}" >&2; return 1; }
}
