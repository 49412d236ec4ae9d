"""What the pictures share. They use no pyplot, so they need no display and leave no state."""

import io
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure as PlainFigure

# From the Okabe-Ito palette, which colour-blind readers can tell apart.
BLUE, RED, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
COLOURS = (BLUE, RED, GREEN, ORANGE, "#CC79A7", "#56B4E9", "black")


Target = Axes | Iterable[Axes] | None


class Figure(PlainFigure):
    def _repr_png_(self) -> bytes:
        """A notebook shows plain figures only once pyplot has started its backend."""
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()

    def savefig(self, *arguments: Any, **keywords: Any) -> None:
        """With TrueType fonts, as many journals refuse Type 3."""
        with rc_context({"pdf.fonttype": 42, "ps.fonttype": 42}):
            super().savefig(*arguments, **keywords)


def fitted(title: str, width: int) -> str:
    """A long basis is wrapped, and after three lines, cut."""
    return textwrap.fill(title, width, max_lines=3, placeholder=" …)")


class Canvas:
    """A new figure, or the caller's axes. Panels past the last of those are drawn out of sight."""

    def __init__(self, target: Target = None) -> None:
        self._given = (
            [target] if isinstance(target, Axes) else list(() if target is None else target)
        )
        if not all(isinstance(axes, Axes) for axes in self._given):
            raise TypeError("ax takes Matplotlib's Axes, or a list of them")

    def plain(self, count: int, width: float, height: float) -> list[Axes]:
        own = Figure(figsize=(width, height), layout="constrained")
        self.figure: PlainFigure = self._given[0].figure.figure if self._given else own
        row = [own.add_subplot(1, count, place + 1) for place in range(count)]
        return [*self._given, *row[len(self._given) :]][:count]

    def panels(self, count: int, width: float = 8.6) -> list[Axes]:
        for axes in (row := self.plain(count, width, 3.5)):
            axes.spines[["top", "right"]].set_visible(False)
            axes.grid(color="0.92", linewidth=0.6)
            axes.set_axisbelow(True)
            axes.set_xlabel("$n$")
        return row

    def entitle(self, title: str) -> None:
        """The caller's figure keeps its own title."""
        if not self._given:
            self.figure.suptitle(fitted(title, 90))
        elif not self._given[0].get_title():
            self._given[0].set_title(fitted(title, 50))

    def add_scale(self, image: Any, row: Sequence[Axes], **style: Any) -> None:
        shown = [axes for axes in row if axes.figure.figure is self.figure]
        self.figure.colorbar(image, ax=shown, pad=0.02, **style)

    def add_legend(self, axes: Axes, **style: Any) -> None:
        """Beside the panels, if the figure is ours."""
        if self._given:
            axes.legend(frameon=False, **style)
        else:
            self.figure.legend(
                handles=list(axes.lines), loc="outside right center", frameon=False, **style
            )
