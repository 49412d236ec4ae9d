"""A real Jupyter kernel, on this process's Python."""

import json
import sys
from pathlib import Path

import pytest
from jupyter_client.manager import start_new_kernel
from support import PATIENCE, python


@pytest.fixture
def cell(tmp_path):
    manager, client = start_new_kernel(cwd=tmp_path)  # on loopback

    def run(code):
        messages = []
        reply = client.execute_interactive(code, output_hook=messages.append, timeout=PATIENCE)
        assert reply["content"]["status"] == "ok", reply["content"]
        return [message["content"] for message in messages]

    yield run
    client.stop_channels()
    manager.shutdown_kernel(now=True)


@pytest.mark.thorough
def test_a_fresh_kernel_shows_a_figure_and_runs_the_command(cell, tmp_path):
    shown = cell("from sepder import analysis\nanalysis.plot_permutation([2, 1])")
    assert sum("image/png" in content.get("data", ()) for content in shown) == 1
    cell(f'!"{sys.executable}" -m sepder plot permutation 9 -o a.png')
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.thorough
def test_the_example_notebook(cell):
    notebook = json.loads((Path(__file__).parents[3] / "docs/tour.ipynb").read_text())
    sources = ("".join(one["source"]) for one in notebook["cells"] if one["cell_type"] == "code")
    shown = {kind for code in sources for content in cell(code) for kind in content.get("data", ())}
    assert shown >= {"text/latex", "text/html", "image/png"}


@pytest.mark.parametrize("backend", ["module://matplotlib_inline.backend_inline", "absent"])
@pytest.mark.thorough
def test_a_backend_that_is_not_installed(backend, tmp_path):
    code = f"""
        import importlib.metadata, sys
        importlib.metadata.entry_points = lambda **_: []
        sys.modules["matplotlib_inline"] = None
        from sepder._cli import main
        print(main(["plot", "permutation", "9", "-o", {str(tmp_path / "a.svg")!r}]))
    """
    assert python(code, MPLBACKEND=backend) == "0\n"
