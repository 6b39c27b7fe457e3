"""Each function against its command."""

import inspect
import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import errfloor

CODE = "product:ebch-32-21"
COMMANDS = "check code compare count de design floor inject merge patterns plot predict read reproduce simulate vectors"


def flags(keywords):
    for name, value in keywords.items():
        text = ",".join(map(str, value)) if isinstance(value, list | tuple | np.ndarray) else value
        yield f"--{name.replace('_', '-')}" + ("" if value is True else f"={text}")


def untimed(value):
    if isinstance(value, dict):
        return {key: untimed(item) for key, item in value.items() if "second" not in key}
    return [untimed(item) for item in value] if isinstance(value, list) else value


@pytest.mark.parametrize(
    ("command", "arguments", "keywords"),
    [
        ("code", ["g709.2"], {}),
        ("code", [], {"list": True}),
        ("count", [], {"rows": 6, "cols": 5, "t": (2, 1), "method": "sums"}),
        ("count", [], {"row_sums": np.array([3, 3, 2]), "col_sums": [2, 2, 2, 2]}),
        ("patterns", [], {"rows": 4, "t": 2, "post": "flip", "show": True, "post_iterations": "inf"}),
        ("floor", [CODE], {"p": np.geomspace(1e-3, 1e-2, 3), "post": "erase", "terms": 2}),
        ("floor", ["holzbaur"], {"p": "4e-3:5e-3:5e-4", "model": "holzbaur", "xi": 1.6e-3}),
        ("de", ["staircase:ebch-32-21"], {"window": 5, "step": 2, "miscorrection": True, "target_ber": 1e-12}),
        ("simulate", [CODE], {"p": [0.07, 0.08], "frames": 1e3, "decoder": ["ibdd", "anchor"], "seed": 2**64 - 1}),
        ("simulate", ["staircase:ebch-32-21"], {"ebn0": 7, "frames": 200, "window": 4, "length": 20}),
        ("simulate", [CODE], {"p": 0.01, "rare": True, "repeats": 2, "decoder": "genie", "floor_only": True}),
        ("inject", [CODE], {"rows": 3, "cols": 4, "trials": 200, "post": "flip"}),
        ("predict", [CODE], {"formulas": True, "target_ber": 1e-12, "iterations": 4}),
        ("predict", [CODE], {"formulas": True, "target_fer": 1e-9}),
        ("code", ["ofec"], {"decoder": "chase", "interleave": 2, "line_rate": "1.6T"}),
        ("compare", [CODE, "kp4"], {"formulas": True, "iterations": [3, 5], "target_ber": [1e-6, 1e-9]}),
        ("design", [], {"rate": 0.7, "max_t": 2, "family": ["product"], "formulas": True, "target_fer": 1e-3}),
        ("design", [], {"overhead": "25%", "max_bits": 70000, "family": ["product"], "formulas": True, "top": 2}),
    ],
)
def test_a_function_gives_the_json_of_its_command(cli, command, arguments, keywords):
    printed = cli(command, *arguments, *flags(keywords), "--format", "json")
    assert printed.returncode == 0, printed.stderr
    result = getattr(errfloor, command)(*arguments, **keywords)
    assert untimed(result.to_dict()) == untimed(json.loads(printed.stdout))
    assert len(result.to_pandas()) > 0
    assert "<table>" in result._repr_html_()


@pytest.mark.parametrize("command", COMMANDS.split())
def test_every_flag_is_a_keyword_that_is_read(cli, command):
    function = getattr(errfloor, command)
    listed = re.findall(r"^ +(?:-\w, )?--([a-z][a-z0-9-]*)", cli(command, "--help").stdout, re.MULTILINE)
    names = {name.replace("-", "_") for name in listed} - {"help", "format"}
    assert names
    assert names <= inspect.signature(function).parameters.keys()
    # A keyword that the native side did not take would be a TypeError, which comes before any ValueError.
    keywords = dict.fromkeys(names - {"replay"}, "?")
    if command in ("check", "code", "compare", "de", "floor", "inject", "predict", "simulate"):
        keywords["code"] = CODE
    with pytest.raises(ValueError, match=r"invalid value '\?'|cannot be used with|give one of"):
        function(*["file"] * (command in ("check", "merge", "plot", "read")), **keywords)


def test_vectors_of_planted_patterns_are_those_of_the_command(cli):
    planted = errfloor.inject(CODE, 3, trials=5, save_patterns="patterns.json")
    result = errfloor.vectors(replay="patterns.json", out="ours", seed=3)
    assert cli("vectors", "--replay", "patterns.json", "--out", "theirs", "--seed", "3").returncode == 0
    assert (result.frames, result.frame_errors) == (5, 5 - planted.solved)
    assert len(result.files) == 3
    assert all(Path(name).read_text() == Path("theirs", Path(name).name).read_text() for name in result.files)


def test_a_soft_decoder_reads_the_values_that_the_vectors_hold():
    seen = []

    def by_sign(llrs):
        seen.append(llrs.ravel().copy())
        return llrs < 0

    result = errfloor.vectors(CODE, 0.03, out="bench", frames=3, decoder=errfloor.soft(by_sign))
    values = np.array([int(line, 16) for line in Path("bench/soft.hex").read_text().split()])
    values -= (values >> (result.soft.bits - 1)) << result.soft.bits
    written = np.abs(values + 0.5) * result.soft.llr_step
    np.testing.assert_allclose(np.abs(np.concatenate(seen)[-written.size :]), written, rtol=1e-6)
    assert result.bit_errors == result.channel_errors > 0


def test_there_is_a_function_for_every_command(cli):
    listed = re.findall(r"^  ([a-z]+)  ", cli("--help").stdout, re.MULTILINE)
    assert set(listed) - {"help", "completions", "man"} == set(COMMANDS.split())


@pytest.mark.parametrize(
    ("command", "arguments", "keywords"),
    [
        ("floor", ["product:bch-127-100"], {"p": 0.01}),
        ("floor", [CODE], {"p": 0.7}),
        ("floor", [CODE], {"p": float("nan")}),
        ("simulate", [CODE], {}),
        ("simulate", [CODE], {"p": 0.01, "frames": 0}),
        ("simulate", [CODE], {"p": 0.01, "threads": -1}),
        ("simulate", [CODE], {"p": 0.01, "window": 4}),
        ("simulate", [CODE], {"p": 0.01, "plot": "figure.gif"}),
        ("count", [], {"rows": 10**6, "t": 2}),
        ("count", [], {"rows": 4}),
        ("inject", [CODE], {"rows": 2}),
        ("design", [], {"overhead": -5}),
        ("merge", ["missing.jsonl"], {}),
    ],
)
def test_bad_input_raises_the_message_of_the_command(cli, command, arguments, keywords):
    printed = cli(command, *arguments, *flags(keywords))
    with pytest.raises(ValueError, match=r"\w") as raised:
        getattr(errfloor, command)(*arguments, **keywords)
    cause = re.sub(r"^invalid value '.*?' for '.*?': ", "", str(raised.value))
    assert printed.returncode == 2
    assert cause in printed.stderr


@pytest.mark.parametrize("p", [[], [[0.01]], [None], 1j, object(), True, "\0", 10**400, np.full(10**5, np.inf)])
def test_what_is_no_probability_is_refused_briefly(p):
    with pytest.raises(ValueError, match=r"\bp\b") as raised:
        errfloor.floor(CODE, p=p)
    assert len(str(raised.value)) < 600


def test_a_misspelt_keyword_is_named():
    with pytest.raises(TypeError, match="iteration"):
        errfloor.simulate(CODE, p=0.01, iteration=3)


def test_a_doubtful_value_is_a_warning():
    with pytest.warns(UserWarning, match="gives one point"):
        errfloor.simulate(CODE, ebn0="0:0.25:6", frames=1)


def test_files_arrays_and_frames_are_read_alike(cli):
    table = {"p": np.array([0.07, 0.08]), "ber": [1.25e-4, float("nan")], "fer": [0.01, 0.1], "frames": 1000}
    Path("theirs.csv").write_text("p,ber,fer,frames\n0.07,1.25e-4,0.01,1000\n0.08,,0.1,1000\n")
    from_file = errfloor.read(Path("theirs.csv"))
    printed = json.loads(cli("plot", "theirs.csv", "--out", "a.svg", "--format", "json").stdout)
    assert from_file.to_dict()["curves"] == printed["curves"]
    assert errfloor.read(table).curves[0].points == from_file.curves[0].points
    assert errfloor.read(from_file.to_pandas().set_index("p")[["ber"]].dropna()).curves[0].points.ber == [1.25e-4]
    matrix = np.array([[0.07, 1e-4], [0.08, 1e-3]])
    assert list(errfloor.read(matrix, column={"p": 1, "ber": 2}).curves[0].points.ber) == pytest.approx([1e-4, 1e-3])


def test_read_says_where_values_stand(cli):
    Path("theirs.csv").write_text("# a run\nEb/N0,FER (%)\n4,2.5\n")
    result = errfloor.read("theirs.csv")
    assert result.to_dict() == json.loads(cli("read", "theirs.csv", "--format", "json").stdout)
    assert result.to_dict()["origins"][0]["columns"]["fer"] == "column 2 (FER (%))"
    assert "line 3" in repr(result)


def test_the_levels_of_a_frame_are_read():
    frame = pd.DataFrame({"decoder": ["a", "a", "b", "b"], "p": [0.01, 0.02] * 2, "ber": [1e-6, 1e-3, 2e-8, 4e-5]})
    by_rows = frame.set_index(["decoder", "p"])
    for form in (by_rows, by_rows.unstack("decoder")):
        curves = errfloor.read(form).curves
        assert list(curves.label) == ["a", "b"]
        assert list(curves[1].points.ber) == pytest.approx([2e-8, 4e-5])


def test_check_passes_our_own_run_and_fails_a_false_one():
    run = errfloor.simulate(CODE, p=0.08, errors=200)
    assert list(errfloor.check(run, CODE).points.verdict) == ["consistent"]
    false = {"p": [0.08], "fer": run.points.fer / 30, "frames": 10**6}
    assert errfloor.check(false, code=CODE, time=1).points[0].verdict == "inconsistent"


def test_shards_merge_and_a_failure_replays():
    whole = errfloor.simulate(CODE, p=0.07, frames=9000, save_failure="frame.json")
    for shard in ("1/2", "2/2"):
        errfloor.simulate(CODE, p=0.07, frames=9000, shard=shard, out=f"{shard[0]}.jsonl")
    assert errfloor.merge(Path().glob("*.jsonl")).points[0].bit_errors == whole.points[0].bit_errors
    assert errfloor.simulate(replay="frame.json") != errfloor.simulate(replay="frame.json", decoder="genie")


def test_a_link_takes_its_channel_interleaver_and_inner_code_as_keywords():
    result = errfloor.predict("kp4", channel="pam4(a=0.75)", interleave=4, target_fer=1.45e-11, snr=[18])
    assert f"{result.real.p:.2e}" == "7.00e-04"
    assert len(result.points[0].histogram) == 16
    run = errfloor.simulate("kp4", snr=14, channel="pam4", inner="ebch-128-120", inner_decoder="chase", frames=20)
    assert run.code.rate == errfloor.code("kp4", inner="ebch-128-120").code.rate < 0.89
