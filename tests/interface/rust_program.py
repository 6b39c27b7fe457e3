"""Writes a Rust program that uses every documented item of the crate, and so compiles only while none has changed."""

import json
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

Json = Any

ROOT_CRATE = "errfloor"
# Traits that no program can name on a stable compiler.
UNSTABLE = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
HEADER = "// Written by record.py. Never adapt it to a change.\n"


class Item(NamedTuple):
    """An entry of rustdoc's index."""

    crate: Json
    entry: Json

    @property
    def kind(self) -> str:
        """Such as "struct"."""
        return str(next(iter(self.entry["inner"])))

    @property
    def inner(self) -> Json:
        """What is special to that kind."""
        return self.entry["inner"][self.kind]

    @property
    def origin(self) -> tuple[str, ...]:
        """The path at which it is defined."""
        return tuple(self.crate["paths"][str(self.entry["id"])]["path"])

    def children(self, ids: list[int | None]) -> list["Item"]:
        """Look up those that are neither private nor hidden."""
        index = self.crate["index"]
        return [Item(self.crate, index[str(number)]) for number in ids if str(number) in index]


class Workspace:
    """The documented items of all crates, and the paths under which the root crate offers them."""

    def __init__(self, folder: Path) -> None:
        crates = {file.stem: json.loads(file.read_text()) for file in folder.glob("errfloor*.json")}
        self._defined = {
            tuple(place["path"]): Item(crate, crate["index"][number])
            for crate in crates.values()
            for number, place in crate["paths"].items()
            if number in crate["index"] and place["crate_id"] == 0
        }
        self.offered = sorted(self._walk(self._defined[(ROOT_CRATE,)], ROOT_CRATE), key=lambda pair: pair[0])
        self.names: dict[tuple[str, ...], str] = {}
        for path, origin in self.offered:
            self.names.setdefault(origin, path)

    def item(self, origin: tuple[str, ...]) -> Item | None:
        """None for an item of another project."""
        return self._defined.get(origin)

    def _walk(self, module: Item, prefix: str) -> Iterator[tuple[str, tuple[str, ...]]]:
        for child in module.children(module.inner["items"]):
            if child.kind == "use" and child.inner["is_glob"]:
                (source,) = module.children([child.inner["id"]])
                yield from self._walk(source, prefix)
                continue
            if child.kind == "use":
                origin = tuple(module.crate["paths"][str(child.inner["id"])]["path"])
                path = f"{prefix}::{child.inner['name']}"
            else:
                origin = child.origin
                path = f"{prefix}::{child.entry['name']}"
            target = self.item(origin)
            if target is not None and target.kind == "module":
                yield from self._walk(target, path)
            else:
                yield path, origin


class Spelling:
    """Spells the types in one item's signatures as a user of the root crate would."""

    def __init__(self, workspace: Workspace, item: Item, own_type: str = "Self", elided: str = "'_") -> None:
        self._workspace = workspace
        self._item = item
        self._own_type = own_type
        self._elided = elided

    def type(self, node: Json) -> str:
        """Any type."""
        ((kind, inner),) = node.items()
        match kind:
            case "primitive":
                return str(inner)
            case "generic":
                return self._own_type if inner == "Self" else str(inner)
            case "resolved_path":
                return self.path(inner)
            case "borrowed_ref":
                lifetime = f"{self._lifetime(inner['lifetime'])} ".removeprefix("'_ ")
                target = self.type(inner["type"])
                target = f"({target})" if " + " in target and target.startswith(("dyn", "impl")) else target
                return f"&{lifetime}{'mut ' * inner['is_mutable']}{target}"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "tuple":
                return f"({', '.join(map(self.type, inner))}{',' * (len(inner) == 1)})"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                bounds = [self.path(bound["trait"]) for bound in inner["traits"]]
                return "dyn " + " + ".join(bounds + [inner["lifetime"]] * bool(inner["lifetime"]))
            case "function_pointer":
                return "fn" + self._call([given for _, given in inner["sig"]["inputs"]], inner["sig"]["output"])
            case "qualified_path":
                return f"<{self.type(inner['self_type'])} as {self.path(inner['trait'])}>::{inner['name']}"
        raise NotImplementedError(f"a type of the kind {kind}")

    def path(self, node: Json, constraints: tuple[str, ...] = ()) -> str:
        """A named type or trait with its arguments."""
        origin = tuple(self._item.crate["paths"][str(node["id"])]["path"])
        arguments = node["args"] or {"angle_bracketed": {"args": [], "constraints": []}}
        if call := arguments.get("parenthesized"):
            return self._name(origin) + self._call(call["inputs"], call["output"])
        listed = arguments["angle_bracketed"]
        parts = [self._argument(argument) for argument in listed["args"]]
        parts += [f"{one['name']} = {self._argument(one['binding']['equality'])}" for one in listed["constraints"]]
        return self._name(origin) + angled([*parts, *constraints])

    def bounds(self, nodes: Json) -> str:
        """Bounds, joined by plus signs."""
        return " + ".join(map(self._bound, nodes))

    def parameters(self, generics: Json) -> list[str]:
        """The declarations of generic parameters."""
        declared = []
        for parameter in generics["params"]:
            of_type = parameter["kind"].get("type", {})
            bounds = self.bounds(of_type.get("bounds", []))
            if not of_type.get("is_synthetic"):
                declared.append(f"{parameter['name']}: {bounds}" if bounds else parameter["name"])
        return declared

    def conditions(self, generics: Json) -> str:
        """The `where` clause."""
        predicates = [predicate["bound_predicate"] for predicate in generics["where_predicates"]]
        listed = ", ".join(f"{self.type(one['type'])}: {self.bounds(one['bounds'])}" for one in predicates)
        return listed and f" where {listed}"

    def _bound(self, node: Json) -> str:
        if bound := node.get("trait_bound"):
            return ("?" if bound["modifier"] == "maybe" else "") + self.path(bound["trait"])
        if "outlives" in node:
            return self._lifetime(node["outlives"])
        return f"use<{', '.join(self._lifetime(*captured.values()) for captured in node['use'])}>"

    def _argument(self, node: Json) -> str:
        return self._lifetime(node["lifetime"]) if "lifetime" in node else self.type(node["type"])

    def _lifetime(self, name: str | None) -> str:
        return self._elided if name in (None, "'_") else str(name)

    def _call(self, inputs: Json, output: Json) -> str:
        inside = Spelling(self._workspace, self._item, self._own_type)
        return f"({', '.join(map(inside.type, inputs))})" + (f" -> {inside.type(output)}" if output else "")

    def _name(self, origin: tuple[str, ...]) -> str:
        crate, *modules, name = origin
        if origin in self._workspace.names:
            return self._workspace.names[origin]
        if crate in ("core", "alloc", "std"):
            in_prelude = modules[0] in ("boxed", "clone", "default", "marker", "option", "result", "string", "vec")
            return name if in_prelude else f"std::{modules[0]}::{name}"
        if crate.startswith(ROOT_CRATE):
            raise LookupError(f"{'::'.join(origin)} has no public name")
        return f"{crate.removesuffix('_core')}::{name}"


def angled(parts: list[str]) -> str:
    """Generic arguments, or nothing."""
    return f"<{', '.join(parts)}>" if parts else ""


class Program:
    """Each method gives items of Rust that hold one kind of item to its signature."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def text(self) -> str:
        """The whole program."""
        parts = [HEADER]
        for path, origin in self._workspace.offered:
            lines = [f"use {path} as _;", *self._uses(path, origin)]
            parts.append("const _: () = {\n" + "".join(f"    {line}\n" for line in lines) + "};\n")
        return "\n".join(parts)

    def _uses(self, path: str, origin: tuple[str, ...]) -> Iterator[str]:
        item = self._workspace.item(origin)
        if item is None:
            return
        spelling = Spelling(self._workspace, item)
        first_name = self._workspace.names[origin]
        match item.kind:
            case "function":
                yield self._function(item, path, "", [])
            case "constant":
                yield f"const _: {spelling.type(item.inner['type'])} = {path};"
            case "type_alias":
                yield same_type(path, spelling.type(item.inner["type"]))
            case "struct" | "enum" if path != first_name:
                yield same_type(path, first_name)
            case "struct" | "enum":
                yield from self._data_type(item, path)
            case "trait":
                yield from self._trait(item, path)
            case kind:
                raise NotImplementedError(f"{path} is a {kind}")

    def _data_type(self, item: Item, path: str) -> Iterator[str]:
        parameters = Spelling(self._workspace, item).parameters(item.inner["generics"])
        own_type = path + angled([parameter.split(":")[0] for parameter in parameters])
        variants = item.children(item.inner["variants"]) if item.kind == "enum" else []
        forms = {f"{path}::{variant.entry['name']}": variant for variant in variants}
        for form_path, form in (forms if item.kind == "enum" else {path: item}).items():
            yield from self._fields(form, form_path, f"{angled(parameters)}(it: {own_type})")
        if item.kind == "enum" and is_exhaustive(item) and not item.inner["has_stripped_variants"]:
            patterns = " | ".join(f"{form_path} {{ .. }}" for form_path in forms)
            yield f"fn exhaustive{angled(parameters)}(it: {own_type}) {{ match it {{ {patterns} => {{}} }} }}"
        if all(variant.inner["kind"] == "plain" for variant in variants):
            number = -1
            for form_path, variant in forms.items():
                given = variant.inner["discriminant"]
                number = int(given["value"]) if given else number + 1
                yield f"assert!({form_path} as isize == {number});"
        yield from self._implementations(item)

    def _fields(self, form: Item, path: str, signature: str) -> Iterator[str]:
        """Of a struct or a variant. A raw pointer, unlike a reference, is not coerced to another type."""
        name = path.rsplit("::", 1)[1]
        shape = form.inner["kind"]
        if isinstance(shape, str):
            yield f"let _ = {path};" if is_exhaustive(form) else f"fn {name}{signature} {{}}"
            return
        listed = shape.get("plain") or shape.get("struct")
        fields = form.children(listed["fields"] if listed else shape["tuple"])
        is_whole = not listed["has_stripped_fields"] if listed else len(fields) == len(shape["tuple"])
        rest = "" if is_whole and is_exhaustive(form) else ", .."
        if not fields:
            return
        pattern = ", ".join(f"{field.entry['name']}: _{field.entry['name']}" for field in fields)
        yield f"fn {name}{signature} {{"
        yield f"    let {path} {{ {pattern}{rest} }} = &it else {{ return }};"
        for field in fields:
            try:
                spelled = Spelling(self._workspace, form).type(field.inner)
                yield f"    let _: *const {spelled} = &raw const *_{field.entry['name']};"
            except LookupError as unnamed:
                yield f"    // {unnamed}"
        yield "}"
        if not listed and not rest:
            yield f"let _ = {path};"

    def _implementations(self, item: Item) -> Iterator[str]:
        bounds: dict[tuple[str, str], list[str]] = {}
        for block in item.children(item.inner["impls"]):
            trait = block.inner["trait"]
            if block.inner["blanket_impl"] or block.inner["is_negative"] or (trait and trait["path"] in UNSTABLE):
                continue
            members = block.children(block.inner["items"])
            try:
                own_type = Spelling(self._workspace, block).type(block.inner["for"])
                spelling = Spelling(self._workspace, block, own_type, "'static")
                parameters = spelling.parameters(block.inner["generics"])
                if trait:
                    types = [member for member in members if member.kind == "assoc_type"]
                    equal = tuple(f"{one.entry['name']} = {spelling.type(one.inner['type'])}" for one in types)
                    bounds.setdefault((angled(parameters), own_type), []).append(spelling.path(trait, equal))
                    continue
            except LookupError:
                continue
            for member in members:
                path = f"<{own_type}>::{member.entry['name']}"
                if member.kind == "function":
                    yield self._function(member, path, own_type, parameters)
                else:
                    yield f"const _: {spelling.type(member.inner['type'])} = {path};"
        for number, ((declared, own_type), traits) in enumerate(bounds.items()):
            listed = " + ".join(sorted(traits))
            yield f"fn traits_{number}{declared}(it: {own_type}) -> impl {listed} {{ it }}"

    def _function(self, item: Item, path: str, own_type: str, outer: list[str]) -> str:
        """A function of the same signature that passes its arguments on."""
        arguments = ", ".join(f"_{number}" for number in range(len(item.inner["sig"]["inputs"])))
        try:
            return f"{self._signature(item, own_type, outer)} {{ {path}({arguments}) }}"
        except LookupError as unnamed:
            return f"let _ = {path}; // {unnamed}"

    def _signature(self, item: Item, own_type: str, outer: list[str]) -> str:
        inputs = item.inner["sig"]["inputs"]
        output = item.inner["sig"]["output"]
        borrows_self = bool(inputs) and inputs[0][0] == "self" and "borrowed_ref" in inputs[0][1]
        plain = Spelling(self._workspace, item, own_type)
        # What a method gives borrows from `self`.
        tied = Spelling(self._workspace, item, own_type, "'it") if borrows_self else plain
        parameters = ["'it"] * borrows_self + outer + plain.parameters(item.inner["generics"])
        names = ["self" if name == "self" and own_type == "Self" else f"_{at}" for at, (name, _) in enumerate(inputs)]
        types = [(tied if name == "self" else plain).type(given) for name, given in inputs]
        listed = ", ".join(f"{name}: {spelled}" for name, spelled in zip(names, types, strict=True))
        result = f" -> {tied.type(output)}" if output else ""
        head = f"{'const ' * item.inner['header']['is_const']}fn {item.entry['name']}{angled(parameters)}"
        return f"{head}({listed}){result}{plain.conditions(item.inner['generics'])}"

    def _trait(self, item: Item, path: str) -> Iterator[str]:
        methods = item.children(item.inner["items"])
        required = [method for method in methods if not method.inner["has_body"]]
        for name, chosen in (("Least", required), ("Most", methods)):
            # Not `Clone`, `Debug` or `Sync`, so that a new supertrait is noticed.
            yield f"struct {name}(std::cell::Cell<()>);"
            yield f"impl {path} for {name} {{"
            yield from (f"    {self._signature(method, 'Self', [])} {{ unimplemented!() }}" for method in chosen)
            yield "}"
        if item.inner["is_dyn_compatible"]:
            yield f"fn object(_: &dyn {path}) {{}}"


def is_exhaustive(item: Item) -> bool:
    """Whether users may list all its fields or variants."""
    return "non_exhaustive" not in item.entry["attrs"]


def same_type(one: str, other: str) -> str:
    """An item that compiles only if the two are one type."""
    return f"fn same(it: *mut {one}) -> *mut {other} {{ it }}"


def record(checkout: Path, target: Path) -> str:
    """Run rustdoc on a release, and write the program."""
    settings = {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": "-Zunstable-options --output-format json"}
    command = ["cargo", "doc", "--locked", "--no-deps", "--no-default-features", "--lib", "--target-dir", str(target)]
    subprocess.run(command, cwd=checkout, env=os.environ | settings, check=True)
    return Program(Workspace(target / "doc")).text()
