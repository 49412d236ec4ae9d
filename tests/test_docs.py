import doctest
from pathlib import Path

import pytest

import sepder

ROOT = Path(__file__).parent.parent
PAGES = [
    page
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    if ">>>" in page.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples).failed == 0


def test_every_public_name_exists_and_is_documented():
    reference = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    for module in (sepder, sepder.permutations, sepder.analysis):
        for name in module.__all__:
            assert hasattr(module, name)
            assert f"`{name}" in reference
