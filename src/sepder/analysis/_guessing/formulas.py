"""Equations as people quote them: solved, factored, and for the OEIS or LaTeX."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from fractions import Fraction
from importlib import import_module
from math import gcd, lcm
from typing import TYPE_CHECKING, Any

from flint import fmpz, fmpz_poly

from sepder._files.digits import to_decimal

if TYPE_CHECKING:
    from sepder._rational.powers import Power, Powers

_SMALL_PRIMES = 1000  # only their squares are taken out of a root
_WIDEST_DISPLAY = 72  # characters


def sum_text(terms: Sequence[tuple[int, str]]) -> str:
    """Of (coefficient, factor) pairs, where an empty factor stands for 1."""
    text = ""
    for coefficient, factor in terms:
        if coefficient:
            size = "" if abs(coefficient) == 1 and factor else to_decimal(abs(coefficient))
            text += (" - " if coefficient < 0 else " + ") + "*".join(filter(None, (size, factor)))
    return ("-" * (text[1:2] == "-") + text[3:]) or "0"


def power_text(base: str, exponent: int) -> str:
    return ("", base)[exponent] if exponent < 2 else f"{base}^{exponent}"


def _expanded(p: fmpz_poly, x: str) -> str:
    """Series rise in x, and polynomials in n fall."""
    terms = [(int(c), power_text(x, i)) for i, c in enumerate(p.coeffs())]
    return sum_text(terms if x == "x" else terms[::-1])


def _factors(p: fmpz_poly, x: str) -> tuple[int, list[str]]:
    """A constant, and the other factors as text. Each of those starts with no minus sign."""
    constant, factors = p.factor()
    texts, number = [], int(constant)
    for factor, exponent in sorted(factors, key=lambda f: (f[0].degree(), f[0][0] != 0, str(f[0]))):
        if (text := _expanded(factor, x)).startswith("-"):
            text, number = _expanded(-factor, x), number * (-1) ** exponent
        texts.append(power_text(text if text == x else f"({text})", exponent))
    return number, texts


def _times(p: fmpz_poly, x: str, last: str = "") -> tuple[int, str]:
    number, texts = _factors(p, x)
    return number, "*".join([*texts, last] if last else texts)


def _over(top: Sequence[tuple[int, str]], bottom: fmpz_poly, x: str) -> str:
    number, texts = _factors(bottom, x)
    top = [(c if number > 0 else -c, text) for c, text in top if c]
    below = [to_decimal(abs(number))] * (abs(number) > 1) + texts
    if not below:
        return sum_text(top)
    above = f"({sum_text(top)})" if len(top) > 1 else sum_text(top)
    return f"{above}/{below[0] if len(below) == 1 else '(' + '*'.join(below) + ')'}"


def solved_recurrence(coefficients: list[list[int]]) -> str:
    """a(n) in terms of the earlier ones."""
    order = len(coefficients) - 1
    *lower, top = (fmpz_poly(p)(fmpz_poly([-order, 1])) for p in coefficients)
    terms = [_times(-p, "n", f"a(n-{order - i})") for i, p in enumerate(lower) if p]
    return f"a(n) = {_over(terms[::-1], top, 'n')}"


def polynomial_times(factors: Sequence[Fraction], last: str) -> str:
    """A polynomial in n with these coefficients, times a last factor."""
    bottom = lcm(*(factor.denominator for factor in factors))
    top = fmpz_poly([int(factor * bottom) for factor in factors])
    return _over([_times(top, "n", last)], fmpz_poly([bottom]), "n")


def _raised(power: "Power", exponent: str) -> str:
    trace, size, radicand, sign = power
    if not sign:
        return f"{f'({trace // 2})' if trace < 0 else trace // 2}^{exponent}" * (trace != 2)
    common = gcd(trace, size, 2)
    sums = [
        sum_text([(trace // common, ""), (one // common, f"sqrt({radicand})")])
        for one in (size, -size)
    ]
    root, conjugate = (f"({text})" if common == 2 else f"(({text})/2)" for text in sums)
    both = f"({root}^{exponent} {'+' if sign > 0 else '-'} {conjugate}^{exponent})"
    return f"sqrt({radicand})*" * (sign < 0) + both


def closed_text(sums: Sequence["Powers"]) -> str:
    """From the sum of powers for each residue of n. Semicolons part the cases."""
    step, cases = len(sums), []
    for residue, powers in enumerate(sums):
        exponent = "n" if step == 1 else f"((n - {residue})/{step})".replace("(n - 0)", "n")
        texts = [
            polynomial_times(factors, _raised(power, exponent))
            for power, factors in sorted(powers.items(), reverse=True)
            if any(factors)
        ]
        case = f" if n mod {step} = {residue}" * (step > 1)
        cases.append(f"a(n) = {' + '.join(texts).replace('+ -', '- ') or '0'}{case}")
    return "; ".join(cases)


def displayed_cases(text: str, first: int) -> str:
    """Of such a text, which holds from this n on."""
    lines = []
    for formula, _, case in (one.partition(" if ") for one in text.split("; ")):
        where = f", \\ {case.replace('mod', chr(92) + 'bmod')}" * bool(case)
        lines.append(displayed(formula, after=f" \\quad (n \\ge {first}{where})"))
    return "\n".join(lines)


def signature(coefficients: list[list[int]]) -> list[int] | None:
    """As the OEIS indexes a recurrence with constant coefficients."""
    if max(map(len, coefficients)) > 1 or coefficients[-1] != [1]:
        return None
    return [-sum(p) for p in coefficients[-2::-1]]


def _square_and_rest(p: fmpz_poly) -> tuple[fmpz_poly, fmpz_poly]:
    constant, factors = p.factor()
    root = fmpz_poly([1])
    for prime, exponent in fmpz(abs(constant)).factor(_SMALL_PRIMES):
        root *= prime ** (exponent // 2)
    for factor, exponent in factors:
        root *= factor ** (exponent // 2)
    return root, p // root**2


def solved_series(coefficients: list[list[int]], terms: list[int], start: int) -> str | None:
    """The sum of a(n) x^n, if it is rational or quadratic. The equation's f starts at a(start)."""
    equation, shift = list(map(fmpz_poly, coefficients)), fmpz_poly([1]).left_shift(start)
    if len(equation) == 2:
        common = (top := -equation[0] * shift).gcd(equation[1])
        return _over([_times(top // common, "x")], equation[1] // common, "x")
    if len(equation) != 3:
        return None
    c, b, a = equation
    root, rest = _square_and_rest(b * b - 4 * a * c)
    # 2af + b is the root times the square root, whose first coefficient is positive.
    found = (2 * a * fmpz_poly(terms) + b).truncate(len(terms))
    signs = [next((k for k in p.coeffs() if k), 0) for p in (found, root)]
    if not signs[0]:
        return None
    parts = -b * shift, (root if signs[0] * signs[1] > 0 else -root) * shift, 2 * a
    plain, factor, bottom = (p // parts[0].gcd(parts[1]).gcd(parts[2]) for p in parts)
    first = [(int(k), power_text("x", i)) for i, k in enumerate(plain.coeffs())]
    return _over([*first, _times(factor, "x", f"sqrt({_expanded(rest, 'x')})")], bottom, "x")


def as_sympy(text: str) -> Any:
    """Of an expression from this package."""
    sympy = import_module("sympy")
    return sympy.sympify(text.replace("^", "**"), {name: sympy.Symbol(name) for name in "nxqf"})


def _closing(text: str, at: int) -> int:
    depth = 0
    for place in range(at, len(text)):
        if not (depth := depth + (text[place] == "(") - (text[place] == ")")):
            return place
    raise ValueError(text)


def _bare(text: str) -> str:
    return text[1:-1] if text[0] == "(" and _closing(text, 0) == len(text) - 1 else text


def as_latex(text: str, may_break: bool = False) -> str:
    """Of an equation from this package, where a lone quotient is all of its right side."""
    left, _, right = text.rpartition(" = ")
    if may_break:  # a fraction or a root cannot
        right = re.sub(r"sqrt(\([^)]*x.*?\))", r"\1^{1/2}", right)
    elif right.count("/") == 1 and not re.search(r"\^[n(]", right):
        right = "\\frac{{{}}}{{{}}}".format(*map(_bare, right.split("/")))
    text = f"{left} = {right}"
    while (at := text.find("sqrt(")) >= 0:
        end = _closing(text, at + 4)
        text = f"{text[:at]}\\sqrt{{{text[at + 5 : end]}}}{text[end + 1 :]}"
    text = re.sub(r"\^(\d+|\(\d+\))", r"^{\1}", re.sub(r"\ba\((n[-+\d]*|\d+)\)", r"a_{\1}", text))
    text = re.sub(r"\^\((n|\(n - \d+\))/(\d+)\)", r"^{\1/\2}", text)
    return text.replace("*", " ")


def displayed(*equations: str, before: str = "", after: str = "") -> str:
    """In plain LaTeX. What is too wide for a page runs on as text does, and long numbers break."""
    plain = ",~~".join(equations).replace("*", "").replace(" ", "")
    left, _, right = plain.rpartition("=")
    stacked = right.split("/") if right.count("/") == 1 else [right]
    is_wide = len(left) + max(map(len, stacked)) > _WIDEST_DISPLAY
    gap = ",\\allowbreak\\quad " if is_wide else ", \\quad "
    text = before + gap.join(as_latex(one, is_wide) for one in equations) + after
    if not is_wide:
        return f"\\[ {text} \\]"
    text = re.sub(r"(\d{20})(?=\d)", r"\1\\allowbreak ", text).replace(") (", ")\\allowbreak (")
    lines = textwrap.wrap(f"${text}$", 100, break_long_words=False, break_on_hyphens=False)
    return "\n".join(["\\begin{flushleft}", *lines, "\\end{flushleft}"])


def for_a_notebook(label: str, lines: Iterable[str]) -> str:
    """MathJax takes formulas, but no comments and no paragraphs."""
    text = re.sub(r"(?m)^%.*$|\\(?:begin|end)\{flushleft\}|\\allowbreak", "", "\n".join(lines))
    return f"{label}\n" + text.replace("\\[", "$$").replace("\\]", "$$").strip()


def rational_signature(coefficients: list[list[int]]) -> tuple[list[int], int] | None:
    """Where p_0 + p_1 f = 0: the signature, and how many terms come before that holds."""
    top, bottom = map(fmpz_poly, coefficients)
    top, bottom = top // top.gcd(bottom), bottom // top.gcd(bottom)
    if abs(lead := int(bottom[0])) != 1 or bottom.degree() < 1:
        return None
    return [-int(c) * lead for c in bottom.coeffs()[1:]], max(top.degree() + 1, bottom.degree())
