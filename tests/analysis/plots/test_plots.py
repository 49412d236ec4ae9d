import json

import pytest
import reference
from support import separable_with

from sepder import analysis


def curves(figure, panel):
    return [line.get_xydata() for line in figure.axes[panel].lines]


def test_ratio():
    figure = analysis.plot_ratio(100)
    exact, line = curves(figure, 1)
    assert tuple(curves(figure, 0)[0][-1]) == (100, reference.PAPER_B_100 / reference.schroder(100))
    assert line[-1, 1] / line[8, 1] == pytest.approx(10**-0.1)
    assert line[-1, 1] == pytest.approx(exact[-1, 1], rel=0.02)


def test_decay(b):
    exact, far, power_law, log_law = curves(analysis.plot_decay(10**4, terms=b), 0)
    assert exact[-1, 1] == b[260] / reference.schroder(260)
    assert far[-1] == pytest.approx([4, 0.13471324])
    assert log_law[-1] == pytest.approx(far[-1])
    assert power_law[-1, 1] == pytest.approx(far[0, 1] * 10**-0.1)


@pytest.mark.slow
def test_decay_draws_the_fitted_law_through_the_far_points(b):
    _, far, _, _, fitted = curves(analysis.plot_decay(10**22, terms=b), 0)
    assert fitted[-1] == pytest.approx(far[-1], rel=1e-6)


def test_fixed_points():
    figure = analysis.plot_fixed_points(6, basis="2413,3142,231")
    row = reference.triangle(6, ((2, 3, 1),))[6]
    assert curves(figure, 0)[-1][:, 1].tolist() == [count / 132 for count in row]
    assert figure.axes[0].get_title() == "Av(231)"


@pytest.mark.thorough
def test_fixed_points_beside_the_gamma_law():
    figure = analysis.plot_fixed_points(30)
    kurtosis, limit, *_ = curves(figure, 1)
    assert figure.axes[1].get_ylabel()
    assert figure.axes[1].xaxis_inverted()  # so that n grows to the right
    assert limit.tolist() == [[0, 3]]
    assert kurtosis[-1, 1] == pytest.approx(3, abs=0.3)


def test_spectrum():
    (axes,) = analysis.plot_spectrum(500).axes
    labels = {text.get_text(): text.xy[0] for text in axes.texts}
    assert (labels["1/2"], labels["1/3"]) == (1 / 2, 1 / 3)


def test_diagonals():
    image = analysis.plot_diagonals(3).axes[0].images[0].get_array()
    assert image.tolist()[1:] == [[None, 0.5, 0.5, 0.5, None], [2 / 6, 3 / 6, 4 / 6, 3 / 6, 2 / 6]]


def test_permutation():
    _, points, fixed = curves(analysis.plot_permutation([1, 0, 2]), 0)
    assert (points.tolist(), fixed.tolist()) == ([[1, 2], [2, 1], [3, 3]], [[3, 3]])


@pytest.mark.parametrize(
    ("form", "mark"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")]
)
def test_file_formats(command, tmp_path, form, mark):
    path = tmp_path / f"picture.{form}"
    outcome = command("plot", "permutation", "--permutation", "2143", "-o", path, "--json")
    assert path.read_bytes().startswith(mark)
    assert json.loads(outcome.out)["panels"][0]["curves"][1]["points"][2] == [3, 4]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("ratio -o a.jpg", "png, svg, pdf"),
        ("decay -o absent/a.png", "cannot write"),
        ("ratio 3 -o a.png", "at least 10"),
        ("permutation --permutation 1,1 -o a.png", "a permutation of length 2"),
        ("diagonals --seed 1 -o a.png", "belong to plot permutation"),
    ],
)
def test_refusals(command, tmp_path, monkeypatch, line, cause):
    monkeypatch.chdir(tmp_path)
    assert cause in command("plot", *line.split()).refusal()
    assert not list(tmp_path.iterdir())


def test_a_long_basis_stays_inside_the_figure():
    basis = [p for p in reference.separable(5) if p[0] > 2]
    for plot in (analysis.plot_diagonals, analysis.plot_fixed_points):
        figure = plot(6, basis=separable_with(basis))
        figure.draw_without_rendering()
        title = figure.axes[0].title.get_window_extent()
        assert 0 < title.x0 < title.x1 < figure.bbox.x1


def test_empty_lengths_are_not_painted():
    image = analysis.plot_diagonals(6, basis="2413,3142,123,321").axes[0].images[0].get_array()
    assert [row.count() for row in image] == [1, 3, 5, 7, 0, 0]


def test_distributions_side_by_side():
    figure = analysis.plot_fixed_points(100, basis=132, weight=[2.5, 3])
    assert [axes.get_title() for axes in figure.axes] == ["weight 5/2", "weight 3"]
    assert [line.get_label() for line in figure.axes[0].lines] == [
        "$n = 33$",
        "$n = 100$",
    ]
