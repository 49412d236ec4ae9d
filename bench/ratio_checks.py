"""The checks on the far ratio that docs/results/decay.md reports. Takes a b-file of exact terms."""

import sys

from scipy.stats import binomtest

from sepder import analysis
from sepder.permutations import is_derangement, sample_separable

exact = analysis.asymptotics(terms=sys.argv[1])
print("       n  largest |contour - exact|  times n^1.5  over the error estimate")
checked = 0
for centre in (200, 500, 1000, 2000, 3000, 4000, 5000, 6000, 7000, 8000, 9000, 9995):
    lengths = [n for n in range(centre, centre + 6) if n <= exact.n]
    found = analysis.ratios(lengths, method="contour")
    if found:
        miss, one = max((abs(one.value - exact.ratios[one.n]), one) for one in found)
        print(f"{one.n:8}  {miss:25.2e}  {miss * one.n**1.5:11.4f}  {miss / one.error:.2f}")
    checked += len(found)
print(f"{checked} lengths")

N, DRAWS = 10**5, 4000
deranged = sum(map(is_derangement, sample_separable(N, DRAWS, seed=2026)))
low, high = binomtest(deranged, DRAWS).proportion_ci()
print(f"n = {N}: {deranged} of {DRAWS} are derangements; 95% interval {low:.4f} to {high:.4f}")
print(f"the contour gives {analysis.ratio(N).value:.8f}")
