"""Rustdoc's types and generics, written as a user of the crate would."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from .rustdoc import Crate, Json, kind

_PRELUDE_MODULES = {
    "clone",
    "cmp",
    "default",
    "marker",
    "option",
    "result",
    "string",
    "vec",
}
_PRELUDE = {
    "AsRef",
    "ExactSizeIterator",
    "FnMut",
    "FnOnce",
    "From",
    "Into",
    "Iterator",
    "TryFrom",
}


def angled(parts: Iterable[str]) -> str:
    text = ", ".join(parts)
    return text and f"<{text}>"


@dataclass(frozen=True)
class Syntax:
    crate: Crate
    #: The public path of each of our own items, by its origin.
    paths: dict[tuple[str, ...], str]
    #: What to write for some type parameters, and for `'_`.
    stand_ins: dict[str, str] = field(default_factory=dict)

    def given(self, stand_ins: dict[str, str]) -> "Syntax":
        return Syntax(self.crate, self.paths, self.stand_ins | stand_ins)

    def name(self, number: int) -> str | None:
        """None for an item that users cannot name."""
        origin = self.crate.origin(number)
        if origin in self.paths:
            return self.paths[origin].removeprefix(f"{self.crate.name}::")
        match origin:
            case ("core" | "alloc" | "std", module, *_, name):
                is_bare = module in _PRELUDE_MODULES or name in _PRELUDE
                return name if is_bare else f"{module}::{name}"
            case ("embedded_graphics_core", module, *_, name):
                return f"{module}::{name}"
            case ("bytemuck", *_, name):
                return f"bytemuck::{name}"
        return None

    def path(self, path: Json, more: Iterable[str] = ()) -> str:
        name = self.name(path["id"])
        if name is None:
            raise SystemExit(
                f"{path['path']} is in the public interface, but is not public"
            )
        if call := (path["args"] or {}).get("parenthesized"):
            inputs = ", ".join(map(self.type, call["inputs"]))
            return f"{name}({inputs}){self.returned(call['output'])}"
        return name + angled([*self._arguments(path["args"]), *more])

    def _arguments(self, arguments: Json | None) -> Iterable[str]:
        if arguments is None:
            return
        for argument in arguments["angle_bracketed"]["args"]:
            match kind(argument):
                case "lifetime", name:
                    yield self.stand_ins.get(name, name)
                case "type", inner:
                    yield self.type(inner)
                case _, constant:
                    yield constant["expr"]
        for constraint in arguments["angle_bracketed"]["constraints"]:
            match kind(constraint["binding"]):
                case "equality", term:
                    yield f"{constraint['name']} = {self.type(term['type'])}"
                case _, bounds:
                    yield f"{constraint['name']}: {self.bounds(bounds)}"

    def type(self, tagged: Json) -> str:
        match kind(tagged):
            case "resolved_path", path:
                return self.path(path)
            case "generic" | "primitive", name:
                return str(self.stand_ins.get(name, name))
            case "tuple", types:
                return f"({', '.join(map(self.type, types))})"
            case "slice", inner:
                return f"[{self.type(inner)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "borrowed_ref", borrow:
                lifetime = borrow["lifetime"] or self.stand_ins.get("'_")
                marks = (f"{lifetime} " if lifetime else "") + "mut " * borrow[
                    "is_mutable"
                ]
                return f"&{marks}{self.type(borrow['type'])}"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "qualified_path", path:
                return f"{self.type(path['self_type'])}::{path['name']}"
        raise SystemExit(f"syntax.py cannot write the type {tagged}")

    def returned(self, output: Json | None) -> str:
        return f" -> {self.type(output)}" if output else ""

    def bounds(self, bounds: Iterable[Json]) -> str:
        return " + ".join(map(self._bound, bounds))

    def _bound(self, tagged: Json) -> str:
        match kind(tagged):
            case "trait_bound", bound:
                return self.path(bound["trait"])
            case "use", captured:
                return "use" + angled(kind(own)[1] for own in captured)
        return str(tagged["outlives"])

    def parameters(self, generics: Json) -> list[str]:
        """Each with its bounds, those of a `where` clause too."""
        clauses = [own["bound_predicate"] for own in generics["where_predicates"]]
        declared = []
        for parameter in written(generics):
            name = parameter["name"]
            match kind(parameter["kind"]):
                case "lifetime", lifetime:
                    bounds = " + ".join(lifetime["outlives"])
                case "type", own:
                    later = [
                        c["bounds"] for c in clauses if c["type"] == {"generic": name}
                    ]
                    bounds = self.bounds(sum(later, own["bounds"]))
                case _, constant:
                    name, bounds = f"const {name}", self.type(constant["type"])
            declared.append(f"{name}: {bounds}" if bounds else name)
        return declared


def written(generics: Json) -> list[Json]:
    """The parameters but for those that stand for an `impl Trait`."""
    return [
        own
        for own in generics["params"]
        if not kind(own["kind"])[1].get("is_synthetic")
    ]
