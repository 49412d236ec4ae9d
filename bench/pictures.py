"""Draws the pictures in docs/pictures/."""

from pathlib import Path

from sepder import analysis

PICTURES = Path(__file__).resolve().parent.parent / "docs/pictures"

maps = (
    analysis.heatmap(20, basis=basis, method="exact", fixed=0) for basis in (1324, 2413, 4321, 231)
)
figures = {
    "heatmaps": analysis.plot_heatmap(*maps),
    "weights": analysis.plot_fixed_points(300, basis=132, weight=[2, 3, 4]),
    "tutorial": analysis.plot_ratio(100, basis="132, 4321", compare=["132"]),
    "fixed-points": analysis.plot_fixed_points(300),
    "spectrum": analysis.plot_spectrum(2000),
    "decay": analysis.plot_decay(),
}
for name, figure in figures.items():
    figure.savefig(PICTURES / f"{name}.png", dpi=110)
