"""What the pictures share. They use no pyplot, so they need no display and leave no state."""

import io
import textwrap

from matplotlib.axes import Axes
from matplotlib.figure import Figure as PlainFigure

# From the Okabe-Ito palette, which colour-blind readers can tell apart.
BLUE, RED, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
COLOURS = (BLUE, RED, GREEN, ORANGE, "#CC79A7", "#56B4E9", "black")


class Figure(PlainFigure):
    def _repr_png_(self) -> bytes:
        """A notebook shows plain figures only once pyplot has started its backend."""
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def fitted(title: str, width: int) -> str:
    """A long basis is wrapped, and after three lines, cut."""
    return textwrap.fill(title, width, max_lines=3, placeholder=" …)")


def panels(count: int, width: float = 8.6) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(width, 3.5), layout="constrained")
    row = [figure.add_subplot(1, count, place + 1) for place in range(count)]
    for axes in row:
        axes.spines[["top", "right"]].set_visible(False)
        axes.grid(color="0.92", linewidth=0.6)
        axes.set_axisbelow(True)
        axes.set_xlabel("$n$")
    return figure, row
