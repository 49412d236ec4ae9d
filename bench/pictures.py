"""Draws the pictures of classes in docs/."""

from pathlib import Path

from sepder import analysis

DOCS = Path(__file__).resolve().parent.parent / "docs"

maps = (analysis.heatmap(20, basis=basis, method="exact") for basis in (1324, 2413, 4321, 231))
analysis.plot_heatmap(*maps).savefig(DOCS / "heatmaps.png", dpi=110)
laws = analysis.plot_fixed_points(300, basis=132, weight=[2, 3, 4])
laws.savefig(DOCS / "weights.png", dpi=110)
