"""Record the interface of a release: `python record.py CHECKOUT PROGRAM FOLDER`. See README.md."""

import importlib
import json
import sys
import tempfile
from pathlib import Path
from typing import Any
from unittest import mock

import command_line
import python_package
import rust_program


def write(file: Path, record: dict[str, Any]) -> None:
    """One entry a line, two levels deep, so that the file can be read."""

    def entries(value: Any, depth: int) -> str:
        if not isinstance(value, dict) or not value:
            return json.dumps(value)
        lines = (f"{' ' * depth}{json.dumps(key)}: {entries(member, depth + 1)}" for key, member in value.items())
        return "{\n" + ",\n".join(lines) + "}"

    file.write_text(entries(record, 0) + "\n")


def main(checkout: Path, program: Path, folder: Path) -> None:
    """Signatures are written in Python, so the package is imported without its native half."""
    folder.mkdir(exist_ok=True)
    write(folder / "flags.json", command_line.record_flags(program, checkout))

    lines = (Path(__file__).parent / "commands.txt").read_text().splitlines()
    fields = command_line.record_fields(program, [line for line in lines if line and not line.startswith("#")])
    if failed := [line for line, found in fields.items() if not found]:
        sys.exit(f"these print nothing: {failed}")
    write(folder / "fields.json", fields)

    sys.dont_write_bytecode = True
    sys.path.insert(0, str(checkout / "python/package"))
    sys.modules["errfloor._native"] = mock.MagicMock(__version__="")
    write(folder / "python.json", python_package.record(importlib.import_module("errfloor")))

    with tempfile.TemporaryDirectory() as target:
        (folder / "program.rs").write_text(rust_program.record(checkout, Path(target)))


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
