"""Results as arrays, tables and figures."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import errfloor

CODE = "product:ebch-32-21"


@pytest.fixture(scope="module")
def floor():
    return errfloor.floor(CODE, p=np.array([0.004, 0.008], dtype=np.float32))


def test_fields_are_attributes_and_columns_are_arrays(floor):
    assert floor.code.components[0].n == 32
    assert floor.points.p.tolist() == [0.004, 0.008]
    assert floor.points.ber.dtype == np.float64
    assert floor.points.ber[1] == floor.points[-1].ber == floor.to_dict()["points"][1]["ber"]
    assert floor.to_pandas()["ber"].tolist() == floor.points.ber.tolist()
    assert floor.to_pandas().attrs["notes"] == floor.notes
    with pytest.raises(AttributeError, match="points"):
        _ = floor.point


def test_it_prints_as_the_command_does_and_pickles(cli, floor):
    assert f"{floor}\n" == cli("floor", CODE, "--p", "0.004,0.008").stdout
    assert pickle.loads(pickle.dumps(floor)) == floor


def test_a_label_stays_text(floor):
    result = errfloor.read(floor, label="<b>$x^$</b>")
    assert "&lt;b&gt;" in result._repr_html_()
    result.plot(Figure().subplots()).figure.savefig("label.png")


def test_curves_are_drawn_onto_one_axis_with_their_figures(floor):
    run = errfloor.simulate(CODE, p=[0.02, 0.08], frames=500)
    ax = Figure().subplots()
    assert run.plot(floor.plot(ax), uncoded=True) is ax
    formula, measured, limit = ax.get_lines()[:3]
    np.testing.assert_allclose(formula.get_ydata(), floor.points.ber)
    np.testing.assert_allclose(measured.get_ydata(), [np.nan, run.points[1].ber])
    np.testing.assert_allclose(limit.get_ydata(), run.points[0].ber_high)
    assert formula.get_color() != measured.get_color()
    assert ax.get_yscale() == "log"
    assert ax.get_ylim()[0] < floor.points[0].ber < run.points[1].ber < ax.get_ylim()[1]


def _covers_ink(ax):
    """Render the axes without their legend, and look for coloured pixels where it stood."""
    canvas = FigureCanvasAgg(ax.figure)
    canvas.draw()
    box = ax.get_legend().get_window_extent()
    assert ax.figure.bbox.contains(box.x0, box.y0)
    ax.get_legend().set_visible(False)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1][int(box.y0) : int(box.y1), int(box.x0) : int(box.x1)]
    return (pixels[..., 0] != pixels[..., 2]).any()


@pytest.mark.parametrize("count", [1, 3, 7])
def test_the_legend_covers_no_data(count):
    p = np.linspace(0.01, 0.02, 12)
    ends = np.random.default_rng(count).uniform(-12, -2, (count, 2))
    result = errfloor.read([{"p": p, "ber": np.logspace(*pair, len(p))} for pair in ends])
    ax = result.plot(Figure(figsize=(4, 3.5)).subplots(), colour={"data": "red"})
    assert not _covers_ink(ax)
    is_under = ax.get_legend().get_bbox_to_anchor().height == 0
    assert is_under == (count == 7)


def test_a_prediction_shows_what_is_measured_and_its_curves_can_be_edited():
    result = errfloor.predict("product:ebch-32-21", target_ber=1e-4, precision="0.1dB")
    edits = {"drop": ["limit", "calculated"], "rename": {1: "Ours, fitted"}, "colour": {1: "#123456"}}
    for drawn in (result, errfloor.read(result)):
        ax = drawn.plot(Figure().subplots(), **edits)
        labels = [text.get_text() for text in ax.get_legend().get_texts()]
        assert labels[:3] == ["Ours, fitted", "Genie's floor", "Target"]
        markers = next(line for line in ax.get_lines() if line.get_linestyle() == "None" and len(line.get_xdata()))
        assert "Simulated" in labels
        assert markers.get_color() == "#123456"
        assert set(markers.get_xdata()) <= set(result.measured_points.p)


def test_a_saved_figure_is_that_of_the_command(cli, floor):
    floor.save("ours.svg", y_limits=(1e-20, None), font_size=7)
    cli("floor", CODE, "--p", "0.004,0.008", "--plot", "theirs.svg", "--y-limits", "1e-20:", "--font-size", "7")
    assert Path("ours.svg").read_text() == Path("theirs.svg").read_text()


def test_a_result_without_curves_says_so():
    with pytest.raises(ValueError, match="no error-rate curves"):
        errfloor.count(4, t=2).plot()


def test_pandas_and_matplotlib_are_optional():
    script = f"""
import sys
sys.modules["pandas"] = sys.modules["matplotlib"] = None
import errfloor
result = errfloor.floor("{CODE}", p=[0.004, 0.008], plot="floor.pdf")
for use in (result.to_pandas, result.plot):
    try:
        use()
    except ImportError as error:
        print(error)
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert "pip install pandas" in printed
    assert "pip install matplotlib" in printed
    assert Path("floor.pdf").read_bytes().startswith(b"%PDF")


def test_gains_are_drawn_on_a_linear_axis_and_written_as_a_table(tmp_path):
    codes = ["product:ebch-32-21", "product:ebch-64-51"]
    result = errfloor.compare(codes, target_ber=1e-9, formulas=True, against="overhead", table=tmp_path / "gains.md")
    ax = result.plot(Figure().subplots())
    assert ax.get_yscale() == "linear"
    assert sorted(ax.get_lines()[0].get_ydata()) == sorted(result.rows.ncg_db)
    assert ax.get_ylim()[0] < result.rows.ncg_db.min() < ax.get_ylim()[0] + 0.5
    assert codes[1] in (tmp_path / "gains.md").read_text()
