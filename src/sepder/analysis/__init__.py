"""What follows from counts: formulas, growth, laws of a statistic, pictures, and OEIS entries.

NumPy, SciPy and Matplotlib come with the extra [analysis], and load only when they are used.
"""

from sepder.analysis._conjectures.law import Law, law
from sepder.analysis._conjectures.moments import Moments, moments
from sepder.analysis._conjectures.spectrum import Peak, Spectrum, spectrum
from sepder.analysis._entry import Entry, entry
from sepder.analysis._exact.asymptotics import Asymptotics, Bound, asymptotics
from sepder.analysis._exact.shares import ClassAsymptotics
from sepder.analysis._far.ratio import Ratio, ratio, ratios
from sepder.analysis._growth.growth import Growth, growth
from sepder.analysis._guessing.guess import guess
from sepder.analysis._guessing.results import Equation, Guess, Search, TableGuess
from sepder.analysis._heatmap import Heatmap, heatmap
from sepder.analysis._plots.plots import (
    plot_decay,
    plot_diagonals,
    plot_distribution,
    plot_fixed_points,
    plot_growth,
    plot_heatmap,
    plot_permutation,
    plot_ratio,
    plot_spectrum,
)
from sepder.analysis._shape import Shape, shape

__all__ = [
    "Asymptotics",
    "Bound",
    "ClassAsymptotics",
    "Entry",
    "Equation",
    "Growth",
    "Guess",
    "Heatmap",
    "Law",
    "Moments",
    "Peak",
    "Ratio",
    "Search",
    "Shape",
    "Spectrum",
    "TableGuess",
    "asymptotics",
    "entry",
    "growth",
    "guess",
    "heatmap",
    "law",
    "moments",
    "plot_decay",
    "plot_diagonals",
    "plot_distribution",
    "plot_fixed_points",
    "plot_growth",
    "plot_heatmap",
    "plot_permutation",
    "plot_ratio",
    "plot_spectrum",
    "ratio",
    "ratios",
    "shape",
    "spectrum",
]
