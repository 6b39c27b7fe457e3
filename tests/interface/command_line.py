"""The flags that the program accepts, and the JSON fields that it prints."""

import itertools
import json
import re
import shlex
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

# For each command and flag, the ways of giving it. The flag "" holds the positional arguments.
Flags = dict[str, dict[str, list[str]]]
# For each command line, the types of the value at each path.
Fields = dict[str, dict[str, list[str]]]

# One of each form of value. Those that a flag accepts are recorded.
SAMPLES = shlex.split("""
    2 0.01 1e4 5% inf all auto 1/2 30s 2,3 0.01:0.02:0.01 0.01:0.02 2-3
    p=1 3x3x9=1 search a.svg g709.2 product,staircase
""")
# Free text, of which one sample says all.
NONSENSE = "?"


def _accepts(program: Path, command: str, forms: list[str]) -> bool:
    """Arguments are parsed from the left, so `--help` is reached only if all are good. Nothing is run."""
    arguments = [str(program), command, *" ".join(forms).split(), "--help"]
    return subprocess.run(arguments, capture_output=True, check=False).returncode == 0


def record_flags(program: Path, checkout: Path) -> Flags:
    """Try what the completions list, and the aliases that only the source shows."""
    script = subprocess.run([program, "completions", "fish"], capture_output=True, text=True, check=True).stdout
    sources = [file for file in checkout.rglob("*.rs") if "target" not in file.relative_to(checkout).parts]
    source = "".join(file.read_text() for file in sorted(sources))
    hidden_flags = re.findall(r'\balias = "([\w-]+)"', source)
    hidden_choices = sorted(set(re.findall(r'\bserialize = "([\w.-]+)"', source)))
    flags: Flags = {}
    for command in sorted(set(re.findall(r'_using_subcommand (\w+)"', script))):
        usage = subprocess.run([program, command, "-h"], capture_output=True, text=True, check=True).stdout
        listed = re.findall(r"\[possible\s+values:([^\]]+)\]", usage)
        choices = sorted({choice.strip() for group in listed for choice in group.split(",")} | set(hidden_choices))
        lines = [line for line in script.splitlines() if f'_using_subcommand {command}"' in line]
        names = {name for line in lines for name in re.findall(r" -l ([\w-]+)", line.split(" -d ")[0])}
        found = {
            name: _forms(program, command, name, choices) for name in sorted({"", *names, *hidden_flags} - {"help"})
        }
        flags[command] = {name: forms for name, forms in found.items() if forms}
    return flags


def _forms(program: Path, command: str, name: str, choices: list[str]) -> list[str]:
    prefix = f"--{name}=" if name else ""
    takes_any_text = _accepts(program, command, [prefix + NONSENSE])
    tried = [prefix + value for value in ([NONSENSE] if takes_any_text else SAMPLES + choices)]
    tried += [f"--{name}"] * bool(name)
    forms = [form for form in tried if _accepts(program, command, [form])]
    repeated = [f"{form} {form}" for form in forms[:1]]
    return forms + [form for form in repeated if _accepts(program, command, [form])]


def broken_flags(program: Path, flags: Flags) -> Iterator[str]:
    """Give one form of every flag at once, and each alone only if that fails, as it does for two names of one flag."""
    for command, by_name in flags.items():
        if not _accepts(program, command, []):
            yield f"the command {command} is gone"
            continue
        for together in itertools.zip_longest(*by_name.values()):
            yield from _refused(program, command, [form for form in together if form])


def _refused(program: Path, command: str, forms: list[str]) -> Iterator[str]:
    if _accepts(program, command, forms):
        return
    if len(forms) == 1:
        yield f"errfloor {command} no longer accepts {forms[0]}"
        return
    half = len(forms) // 2
    yield from _refused(program, command, forms[:half])
    yield from _refused(program, command, forms[half:])


def record_fields(program: Path, lines: list[str]) -> Fields:
    """Run the lines one after the other in an empty folder, so that one may read what another wrote."""
    fields: Fields = {}
    with tempfile.TemporaryDirectory() as folder:
        for line in lines:
            arguments = [str(program), *shlex.split(line), "--format", "json"]
            printed = subprocess.run(arguments, cwd=folder, capture_output=True, text=True, check=False)
            pairs = sorted(set(_paths(json.loads(printed.stdout), ""))) if printed.stdout else []
            grouped = itertools.groupby(pairs, key=lambda pair: pair[0])
            fields[line] = {path: [kind for _, kind in group] for path, group in grouped}
    return fields


def _paths(value: Any, path: str) -> Iterator[tuple[str, str]]:
    kinds = {dict: "object", list: "list", str: "text", bool: "boolean", int: "number", float: "number"}
    yield path or ".", kinds.get(type(value), "null")
    if isinstance(value, dict):
        for key, member in value.items():
            yield from _paths(member, f"{path}.{key}")
    elif isinstance(value, list):
        for member in value:
            yield from _paths(member, f"{path}[]")


def broken_fields(released: Fields, today: Fields) -> Iterator[str]:
    """A field must be there, and of no new type. A result may change, so a value may be null and a list empty."""
    for line, fields in released.items():
        found = today[line]
        if not found:
            yield f"errfloor {line} prints nothing"
            continue
        for path, kinds in fields.items():
            parent = path.rpartition(".")[0] or "."
            if path not in found and not path.endswith("[]") and "object" in found.get(parent, []):
                yield f"errfloor {line}: {path} is gone"
            elif kinds != ["null"] and (new := set(found.get(path, [])) - {"null", *kinds}):
                yield f"errfloor {line}: {path} is now a {new.pop()}"
