"""Runs a command on the library's threads, and meanwhile attends to progress, warnings and Ctrl-C."""

import contextlib
import inspect
import time
import typing
import warnings
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from . import _native
from ._options import GROUPS, AxesOptions
from ._own import Adapter
from ._progress import Display, Progress
from ._result import Result
from ._spelling import spell

_POLL_MILLISECONDS = 50
# How long a cancelled call gets to save what it has counted. Searches that cannot be cancelled are then left behind.
_GRACE_SECONDS = 1.5

Function = TypeVar("Function", bound=Callable[..., Result])


def documented(function: Function) -> Function:
    """Spell out the shared keywords behind `**options`, for `help` and for completion in notebooks."""
    signature = inspect.signature(function)
    *own, rest = signature.parameters.values()
    shared = typing.get_args(rest.annotation)[-1].__annotations__
    others = [name for name in shared if name not in signature.parameters]
    added = [inspect.Parameter(name, rest.KEYWORD_ONLY, default=None) for name in others]
    bare = [parameter.replace(annotation=parameter.empty) for parameter in own]
    vars(function)["__signature__"] = signature.replace(parameters=bare + added)
    texts = [function.__doc__, *(group.__doc__ for group in GROUPS if group.__annotations__.keys() <= shared.keys())]
    function.__doc__ = "\n\n".join(inspect.cleandoc(text or "") for text in texts)
    return function


def run(command: str, arguments: Mapping[str, Any]) -> Result:
    """`arguments` are a function's own, with any shared keywords under `options`."""
    keywords = {**arguments, **arguments.get("options", {})}
    keywords.pop("options", None)
    display = Display(keywords.pop("progress", None))
    adapters = _take_own_decoders(keywords, takes_several=command == "compare")
    own = [(adapter.name, adapter.build, adapter.is_soft) for adapter in adapters]
    job = _native.Job(command, spell(keywords), own)
    axes = {name: keywords[name] for name in AxesOptions.__annotations__ if name in keywords}
    heard: list[str] = []
    try:
        _attend(job, display, adapters, heard)
    except BaseException as interruption:
        vars(interruption)["result"] = _stop(job, adapters, axes)
        raise
    finally:
        display.clear()
    for adapter in adapters:
        if adapter.failure is not None:
            raise adapter.failure
    for warning in heard:
        warnings.warn(warning, stacklevel=3)
    answer = job.answer()
    result = Result(answer, axes)
    if answer.late_error is not None:
        error = ValueError(answer.late_error)
        vars(error)["result"] = result
        raise error
    return result


def _take_own_decoders(keywords: dict[str, Any], *, takes_several: bool) -> list[Adapter]:
    """Put the library's name for each decoder of the user's in its place."""
    named, given = keywords.pop("name", None), keywords.get("decoder")
    decoders = list(given) if isinstance(given, list | tuple) else [given]
    places = [place for place, decoder in enumerate(decoders) if decoder is not None and not isinstance(decoder, str)]
    if not places and named is None:
        return []
    if len(places) != 1 and not takes_several:
        raise ValueError("a call takes one decoder of your own, and `name` is for that one")
    is_list = takes_several and isinstance(named, list | tuple)
    names = list(named) if is_list else [named] * (len(places) if named is None else 1)
    if len(names) != len(places):
        raise ValueError(f"`name` is for the decoders of your own, and there are {len(places)}; give a name for each")
    is_copied = keywords.get("threads") not in (None, 1)
    adapters = [Adapter(decoders[place], name, is_copied=is_copied) for place, name in zip(places, names, strict=True)]
    for place, adapter in zip(places, adapters, strict=True):
        if adapter.name == "<lambda>" and keywords.get("out") is not None:
            raise ValueError("a result file keeps a decoder under its name; give it one with name=")
        # More threads would only queue for the GIL.
        if adapter.needs_gil and keywords.get("threads") is None and keywords.get("replay") is None:
            keywords["threads"] = 1
        decoders[place] = "own-soft" if adapter.is_soft else "own"
    keywords["decoder"] = decoders
    return adapters


def _attend(job: _native.Job, display: Display, adapters: list[Adapter], heard: list[str]) -> None:
    has_ended = False
    while not has_ended:
        has_ended = job.wait(_POLL_MILLISECONDS)
        progress, messages = job.news()
        for is_warning, text in messages:
            (heard.append if is_warning else display.say)(text)
        display.update(progress and Progress(*progress))
        if any(adapter.failure is not None for adapter in adapters):
            job.cancel()


def _stop(job: _native.Job, adapters: list[Adapter], axes: dict[str, Any]) -> Result | None:
    """Cancel, and give what has been counted so far, if anything."""
    job.cancel()
    deadline = time.monotonic() + _GRACE_SECONDS
    try:
        while time.monotonic() < deadline:
            if job.wait(_POLL_MILLISECONDS):
                with contextlib.suppress(ValueError):
                    return Result(job.answer(), axes)
                break
        return None
    finally:
        for adapter in adapters:
            adapter.failure = KeyboardInterrupt()
