"""Nothing that a release offered is gone or has changed, and each guard notices when something has."""

import json
import os
from pathlib import Path

import command_line
import pytest
import python_package

import errfloor

HERE = Path(__file__).resolve().parent
PROGRAM = Path(os.environ.get("ERRFLOOR", HERE.parents[1] / "target/debug/errfloor"))
each_release = pytest.mark.parametrize("release", sorted(file.parent.name for file in HERE.glob("*/flags.json")))


def recorded(release, name):
    return json.loads((HERE / release / f"{name}.json").read_text())


@each_release
def test_flags(release):
    assert list(command_line.broken_flags(PROGRAM, recorded(release, "flags"))) == []


@each_release
def test_json_fields(release):
    released = recorded(release, "fields")
    assert list(command_line.broken_fields(released, command_line.record_fields(PROGRAM, list(released)))) == []


@each_release
def test_python_signatures(release):
    assert list(python_package.broken(recorded(release, "python"), python_package.record(errfloor))) == []


@each_release
def test_the_rust_program_is_compiled(release):
    assert f"../interface/{release}/program.rs" in (HERE.parent / "library/main.rs").read_text()


@pytest.mark.parametrize("form", ["--gone", "--decoder=gone", "--rare=1", "--frames", "--seed=1 --seed=1", "--seed=a"])
def test_a_lost_flag_is_noticed(form):
    flags = {"simulate": {"encode": ["--encode"], "lost": [form], "threads": ["--threads=2"]}, "gone": {}}
    assert list(command_line.broken_flags(PROGRAM, flags)) == [
        f"errfloor simulate no longer accepts {form}",
        "the command gone is gone",
    ]


def test_a_lost_field_is_noticed_and_a_new_one_is_not():
    today = command_line.record_fields(PROGRAM, ["count --rows 3 --cols 3 --t 2", "count --gone"])
    line, refused = today
    released = {line: {".schema": ["text"], ".gone": ["number"], ".gone.inside": ["number"]}, refused: {}}
    assert list(command_line.broken_fields(released, today)) == [
        f"errfloor {line}: .schema is now a number",
        f"errfloor {line}: .gone is gone",
        f"errfloor {refused} prints nothing",
    ]


@pytest.mark.parametrize(
    ("function", "changes"),
    [
        (lambda a, b=1, c=None, *, new=2: 0, []),
        (lambda a, b=1: 0, ["c is gone"]),
        (lambda a, b=2, *, c=None: 0, ["b is now 2, and was 1"]),
        (lambda a, *, b=1, c=None: 0, ["b is now KEYWORD_ONLY"]),
        (lambda a, c=None, b=1: 0, ["b has moved"]),
        (lambda a, b=1, *, c=None, new: 0, ["new is new and required"]),
    ],
)
def test_a_changed_signature_is_noticed(function, changes):
    released = {"f": python_package._parameters(lambda a, b=1, *, c=None: 0), "g": None}
    found = python_package.broken(released, {"f": python_package._parameters(function)})
    assert list(found) == [*(f"errfloor.f: {change}" for change in changes), "errfloor.g is gone"]
