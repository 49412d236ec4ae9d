import re
from collections import Counter
from hashlib import sha256
from itertools import pairwise
from pathlib import Path

import pytest
import reference

import sepder

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs/results/records.md").read_text(encoding="utf-8")
# Each row's link, and the length that it claims.
ROWS = re.findall(r"^\| [^|]*\| [^|]*\| \[(\d+)\]\(\S*?records/(\S+?)\)", PAGE, re.MULTILINE)
REACH = {
    path.relative_to(ROOT / "records").as_posix(): int(n)
    for n, link in ROWS
    for path in ROOT.glob(f"records/{Path(link).parent}/{'*' if '/' in link else link}")
}
INVERSIONS = "inversions-av1324.txt"
PUBLISHED = {
    "involutions-av1324.txt": "A230554",
    "involutions-av4231.txt": "A230556",
    "cyclic-av123.txt": "A309504",
    "cyclic-av321.txt": "A309508",
}
# The SHA-256 of the OEIS's b-file, from the repository oeis/oeisdata. The records page names each.
B_FILES = {
    (53124, 25): "047087b34cd68cdaf47a2bcd5c56fa13513ff729afa4762fd5d9a4c5c28dd85e",
    (53421, 26): "ca5db206858de3b97fb8d73ea00c325cf7b2b944a8aae50f8235945e2a056d75",
    (43251, 27): "ce60802cda098fec581c02dd9fad16b5e0b6797878a7b9e2dd49877fae76598b",
    (42315, 26): "842d34ef52eca8ea802f25fac9f7e653730a195705c1786dcbb4e5a3873cca9c",
    (34215, 27): "8ed0702b2d713f3f20c6071d308d7a773bb1b48960aaa23add70f68edcdef62a",
    (31524, 25): "5c48ce888cd7ceb842833af28f8f97664cafede41bd7a86351b41bb022da66cf",
    (35214, 26): "99df3d0fcc5cec34378db1923654d5352ce7d116d74029982fc51c47d8adfb20",
    (35241, 26): "430c75b10dfd8e01e709279a0a241dd0bfd0a07baa45b0bc3e91ed6f939aac35",
    (53241, 26): "b0a546ed6659b1a647c6ddbad9c8104de8480a608ea1caf2adfe04603fc0379a",
    (42351, 27): "d11f6d6d0b5e9daabb2a45f20dce1797dfccd19a99bd05464cb2b59135e1896f",
}
# From bench/slot_sets.cpp, which shares no code with sepder.
BY_THE_BASELINE = {
    (1324, 31): 1914189093351633702834757,
    (25314, 27): 264660073997663435280152,
    (35124, 28): 4840479803637095903416239,
    (35214, 27): 354257054019085487477009,
}


def terms_in(name):
    return sepder.read_terms(ROOT / "records" / name).values


def test_the_table_has_every_file():
    paths = (*ROOT.glob("records/*.*"), *ROOT.glob("records/alternating/*"))
    files = {path.relative_to(ROOT / "records").as_posix() for path in paths}
    assert files == set(REACH)
    assert sum(name.startswith("av") for name in files) == 13
    assert sum(name.startswith("alternating/") for name in files) == 24


@pytest.mark.parametrize("name", sorted(set(REACH) - {INVERSIONS}))
def test_each_file_starts_right_and_ends_where_the_table_says(name):
    kind, pattern = re.fullmatch(r"(?:(\w+)[-/])?av(\d+)\.txt", name).groups("derangements")
    basis, conditions = [tuple(map(int, pattern))], [kind] * (kind != "sizes")
    values = terms_in(name)
    assert len(values) == REACH[name] + 1
    assert values[:8] == [len(reference.members_meeting(n, basis, conditions)) for n in range(8)]
    assert sepder.verify(
        values[:13], basis=pattern, only=conditions, weight=int(kind != "derangements")
    )


@pytest.mark.parametrize(("name", "number"), PUBLISHED.items())
def test_a_file_goes_on_from_its_published_terms(name, number):
    _, published = reference.published(number)
    assert terms_in(name)[: len(published)] == list(published.values())


@pytest.mark.parametrize(("pattern", "last"), B_FILES)
def test_the_sizes_start_with_the_published_b_file(pattern, last):
    known = terms_in(f"sizes-av{pattern}.txt")[: last + 1]
    text = "".join(f"{n} {size}\n" for n, size in enumerate(known))
    assert sha256(text.encode()).hexdigest() == B_FILES[pattern, last]


@pytest.mark.parametrize(("pattern", "n"), BY_THE_BASELINE)
def test_the_sizes_agree_with_the_baseline(pattern, n):
    assert terms_in(f"sizes-av{pattern}.txt")[n] == BY_THE_BASELINE[pattern, n]


def test_the_inversions_start_right_and_no_column_falls():
    rows = [[] for _ in range(REACH[INVERSIONS] + 1)]
    for line in (ROOT / "records" / INVERSIONS).read_text().splitlines():
        n, _, count = map(int, line.split())
        rows[n].append(count)
    members = reference.class_members(7, ((1, 3, 2, 4),))
    assert dict(enumerate(rows[7])) == Counter(map(reference.STATISTICS["inversions"], members))
    assert sum(rows[24]) == 757046484552152932  # A061552
    assert [len(row) for row in rows] == [n * (n - 1) // 2 + 1 for n in range(len(rows))]
    for short, long in pairwise(rows):
        assert all(a <= b for a, b in zip(short, long, strict=False))
