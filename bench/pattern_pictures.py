"""Draws docs/pictures/patterns.png: one shaded pattern of each kind."""

from pathlib import Path

from matplotlib.figure import Figure

from sepder._classes.spelling.objects import read_patterns

KINDS = {
    "vincular": "2-41-3",
    "consecutive": "consecutive(2413)",
    "bivincular": "(231,{1},{1})",
    "mesh": "mesh(21,{(0,0),(2,2)})",
    "barred": r"21\bar{3}54",
}


def main() -> None:
    figure = Figure(figsize=(12, 2.4))
    *row, last = figure.subplots(1, len(KINDS) + 1)
    for axes, (kind, spelling) in zip(row, KINDS.items(), strict=True):
        ((pattern, boxes),) = read_patterns(spelling)
        k = len(pattern)
        for x, y in boxes:
            axes.fill_between([x, x + 1], y, y + 1, color="0.78", lw=0)
        for line in range(1, k + 1):
            axes.plot([line, line], [0, k + 1], [0, k + 1], [line, line], color="black", lw=0.7)
        axes.plot(range(1, k + 1), pattern, "o", color="black", ms=8)
        axes.set(xlim=(0, k + 1), ylim=(0, k + 1))
        axes.set_title(f"{kind}\n{spelling}", parse_math=False, fontsize=11)
    places = {1: (1, 3), 2: (2, 1), 4: (0, 1), 3: (3, 2)}
    for lower in (2, 4):
        last.plot(*zip(places[1], places[lower], strict=True), color="black", lw=0.9)
    for label, place in places.items():
        last.text(
            *place, str(label), ha="center", va="center", bbox={"boxstyle": "circle", "fc": "white"}
        )
    last.set(xlim=(-0.5, 3.5), ylim=(0, 4))
    last.set_title("partially ordered\npop(4,{1>2,1>4})", fontsize=11)
    for axes in (*row, last):
        axes.set_aspect("equal")
        axes.axis("off")
    figure.subplots_adjust(0.01, 0.03, 0.99, 0.78, wspace=0.15)
    figure.savefig(Path(__file__).resolve().parent.parent / "docs/pictures/patterns.png", dpi=90)


if __name__ == "__main__":
    main()
