import re
from pathlib import Path

import pytest
import reference

import sepder

ROOT = Path(__file__).parents[2]
ROWS = re.findall(
    r"^\| \[(\d{4})\]\S* \| (\d+) \|.*?\| (\d+) \|",
    (ROOT / "docs/results/records.md").read_text(encoding="utf-8"),
    re.MULTILINE,
)


def test_there_is_one_for_each_orbit():
    assert sorted(path.name for path in ROOT.glob("records/*")) == [f"av{r[0]}.txt" for r in ROWS]
    assert len(ROWS) == 13


@pytest.mark.parametrize(("pattern", "n", "last"), ROWS)
def test_each_file_starts_right_and_ends_as_the_table_says(pattern, n, last):
    values = sepder.read_terms(ROOT / f"records/av{pattern}.txt").values
    rows = reference.class_triangle(7, [tuple(map(int, pattern))])
    assert values[:8] == reference.column(rows, 0)
    assert sepder.verify(values[:14], basis=pattern, threads=1)
    assert values[int(n) :] == [int(last)]
