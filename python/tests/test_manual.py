"""The Python in the docs. Each page is one program, and a `text` block is what the last printed."""

import re
from pathlib import Path

import pytest

# As in tests/common/markdown.rs, a fence starts its line. These tests also run on an installed
# package, where no Rust is built, so they cannot call that module.
EXAMPLE = re.compile(r"^```python\n(.*?)^```\n\n```text\n(.*?)^```", re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_page_prints_what_it_says(page, capsys, tmp_path, monkeypatch):
    text = (Path(__file__).parents[2] / page).read_text()
    examples = EXAMPLE.findall(text)
    assert len(examples) == text.count("```python") > 0
    monkeypatch.chdir(tmp_path)
    names = {}
    for code, printed in examples:
        exec(code, names)
        assert capsys.readouterr().out == printed
