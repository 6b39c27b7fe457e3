"""The signatures of the Python package's functions, and the members of its classes."""

import inspect
import re
from collections.abc import Iterator
from types import ModuleType
from typing import Any

# For each dotted name, its parameters as "name kind default", or None if it is not called.
Signatures = dict[str, list[str] | None]

REQUIRED = "required"
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
# What callers of each kind of parameter may do is still possible with these.
WIDER = {"POSITIONAL_ONLY": "POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY": "POSITIONAL_OR_KEYWORD"}


def record(package: ModuleType) -> Signatures:
    """Of all that is in `__all__`."""
    signatures: Signatures = {}
    for name in package.__all__:
        member = getattr(package, name)
        signatures[name] = _parameters(member)
        if isinstance(member, type):
            signatures |= {f"{name}.{inner}": parameters for inner, parameters in _members(member, package)}
    return signatures


def _members(owner: type, package: ModuleType) -> Iterator[tuple[str, list[str] | None]]:
    for base in reversed(owner.__mro__):
        if not base.__module__.startswith(package.__name__):
            continue
        for name, member in vars(base).items():
            is_protocol = name.startswith("__") or name == "_repr_html_"
            is_written_here = inspect.isfunction(member) and member.__module__ == base.__module__
            if not name.startswith("_") or (is_protocol and is_written_here):
                yield name, _parameters(member)
        # The attributes of an instance are assigned in its methods.
        for targets in re.findall(r"^ +(self\.[\w., ]+)(?::[^=\n]+)? = ", inspect.getsource(base), re.MULTILINE):
            yield from ((name, None) for name in re.findall(r"self\.([a-z]\w*)", targets))
    for number, name in enumerate(getattr(owner, "_fields", [])):
        yield f"[{number}] of {len(vars(owner)['_fields'])} is {name}", None


def _parameters(member: Any) -> list[str] | None:
    if not inspect.isfunction(member):
        return None
    return [
        f"{one.name} {one.kind.name} {REQUIRED if one.default is one.empty else repr(one.default)}"
        for one in inspect.signature(member).parameters.values()
    ]


def broken(released: Signatures, today: Signatures) -> Iterator[str]:
    """Every call that was valid must mean the same."""
    for name, before in released.items():
        if name not in today:
            yield f"errfloor.{name} is gone"
        elif (before is None) != (today[name] is None):
            yield f"errfloor.{name} has changed between a function and an attribute"
        else:
            yield from (f"errfloor.{name}: {change}" for change in _changes(before or [], today[name] or []))


def _changes(before: list[str], after: list[str]) -> Iterator[str]:
    old, new = ({text.split()[0]: text.split(" ", 2)[1:] for text in texts} for texts in (before, after))
    for name, (kind, default) in old.items():
        if name not in new:
            yield f"{name} is gone"
            continue
        new_kind, new_default = new[name]
        if new_kind not in (kind, WIDER.get(kind)):
            yield f"{name} is now {new_kind}"
        if kind in (*POSITIONAL, "VAR_POSITIONAL") and list(old).index(name) != list(new).index(name):
            yield f"{name} has moved"
        if default not in (REQUIRED, new_default):
            yield f"{name} is now {new_default}, and was {default}"
    for name, (kind, default) in new.items():
        if name not in old and default == REQUIRED and not kind.startswith("VAR_"):
            yield f"{name} is new and required"
