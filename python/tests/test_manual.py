"""Runs the `python` blocks of the manual, each page in an empty folder. A `text` block after one is what it prints.

A `text simulated` block shows a prediction, whose figures may differ by the noise that `tests/cli/docs.rs` allows.
"""

import re
from pathlib import Path

import pytest

BLOCK = re.compile(r"^```python\n(.*?)^```\n(?:\n```text( simulated)?\n(.*?)^```)?", re.MULTILINE | re.DOTALL)
FIGURE = re.compile(r"(\d+(?:\.\d+)?e-\d+|\d+\.\d+)")
PAGES = {page.name: BLOCK.findall(page.read_text()) for page in (Path(__file__).parents[2] / "docs").glob("*.md")}


def words(text, figure):
    parts = FIGURE.split(text)
    return [figure(float(part)) if index % 2 else part.split() for index, part in enumerate(parts)]


def with_noise(figure):
    """A figure below 1 is a probability, and a larger one is in dB."""
    return pytest.approx(figure, abs=0.3 * figure if figure < 1 else 0.1)


@pytest.mark.parametrize("name", sorted(name for name, blocks in PAGES.items() if blocks))
def test_the_page_prints_what_it_shows(name, capsys):
    variables = {}
    for source, is_simulated, shown in PAGES[name]:
        exec(compile(source, name, "exec"), variables)
        printed = capsys.readouterr().out
        if is_simulated:
            assert words(printed, float) == words(shown, with_noise)
        else:
            assert not shown or printed == shown
