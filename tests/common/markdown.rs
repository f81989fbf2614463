//! The fenced code blocks of a page of the docs, for the tests that run its examples.

/// One fenced block.
#[derive(Clone, Copy)]
pub struct CodeBlock<'a> {
    /// What follows the opening fence, such as `sh` or `csv sites.csv`.
    pub info: &'a str,
    /// The lines between the fences, each with its line end.
    pub text: &'a str,
}

/// The blocks of a page, in their order. A fence must start its line.
///
/// It panics if the page has no block, so that a test cannot pass by finding nothing to run.
#[must_use]
pub fn code_blocks(page: &str) -> Vec<CodeBlock<'_>> {
    let mut blocks = Vec::new();
    // The info of the open block, and where its text starts.
    let mut open: Option<(&str, usize)> = None;
    let mut offset = 0;
    for line in page.split_inclusive('\n') {
        if let Some(info) = line.strip_prefix("```") {
            match open.take() {
                Some((info, start)) => blocks.push(CodeBlock { info, text: &page[start..offset] }),
                None => open = Some((info.trim(), offset + line.len())),
            }
        }
        offset += line.len();
    }
    assert!(open.is_none(), "a code block is never closed");
    assert!(!blocks.is_empty(), "the page has no code block");
    blocks
}
