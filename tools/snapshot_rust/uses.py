"""For each public item, lines of Rust that stop compiling if it is removed or changed."""

from collections.abc import Iterable, Iterator
from string import ascii_lowercase

from .rustdoc import Json, kind
from .syntax import Syntax, angled, written

#: `implements!` is generic only over `R` and `N`.
_EXAMPLES = {
    "F": "format::Rgb565",
    "D": "u16",
    "M": "only::Flat",
    "I": "u16",
    "V": "Vec3<R>",
}
#: Auto traits that are not promised, and the compiler's own marks.
_LEFT_OUT = {"Freeze", "RefUnwindSafe", "Unpin", "UnsafeUnpin", "UnwindSafe"}
_LEFT_OUT |= {"StructuralPartialEq", "TrivialClone"}


def uses(syntax: Syntax, path: str, item: Json) -> Iterator[str]:
    match kind(item["inner"]):
        case "function", function:
            yield _call(syntax, path, function, [])
        case "constant", constant:
            yield _kept([], [], syntax.type(constant["type"]), path, is_const=True)
        case "type_alias", alias:
            generics, own = syntax.parameters(alias["generics"]), _applied(path, alias)
            yield _kept(
                generics, [own], "std::result::" + syntax.type(alias["type"]), "a"
            )
        case "trait", trait:
            yield from _trait(syntax, path, trait)
        case "struct" | "enum", definition:
            yield from _data(syntax, path, item, definition)
            yield from _implementations(syntax, definition["impls"])
        case other, _:
            raise SystemExit(f"uses.py cannot use {path}, a {other}")


def _kept(
    generics: Iterable[str],
    inputs: Iterable[str],
    output: str,
    body: str,
    is_const: bool = False,
) -> str:
    lifetimes_first = angled(sorted(generics, key=lambda own: not own.startswith("'")))
    arguments = ", ".join(
        f"{name}: {own}" for name, own in zip(ascii_lowercase, inputs)
    )
    signature = f"{'const ' * is_const}fn f{lifetimes_first}({arguments})"
    return f"kept! {{ {signature}{output and f' -> {output}'} {{ {body} }} }}"


def _applied(path: str, definition: Json) -> str:
    return path + angled(own["name"] for own in written(definition["generics"]))


def _call(syntax: Syntax, path: str, function: Json, generics: list[str]) -> str:
    """A function with the same signature, that calls this one."""
    signature, result_syntax = function["sig"], syntax
    inputs = [syntax.type(own) for _, own in signature["inputs"]]
    generics = generics + syntax.parameters(function["generics"])
    # A result borrows from `self`, which only a method can leave unsaid.
    if inputs and signature["inputs"][0][0] == "self" and inputs[0].startswith("&"):
        result_syntax = syntax.given({"'_": "'this"})
    output = result_syntax.type(signature["output"]) if signature["output"] else ""
    if "'this" in output:
        generics, inputs[0] = ["'this", *generics], "&'this " + inputs[0][1:]
    types = [
        own["name"]
        for own in written(function["generics"])
        if "lifetime" not in own["kind"]
    ]
    call = f"{path}{'::' * bool(types)}{angled(types)}({', '.join(ascii_lowercase[: len(inputs)])})"
    return _kept(generics, inputs, output, call, function["header"]["is_const"])


def _members(
    syntax: Syntax, owner: str, numbers: list[int], generics: list[str]
) -> Iterator[str]:
    for member in map(syntax.crate.item, numbers):
        path = f"{owner}::{member['name']}"
        match kind(member["inner"]):
            case "function", function:
                yield _call(syntax, path, function, generics)
            case "assoc_const", constant:
                yield _kept(
                    generics, [], syntax.type(constant["type"]), path, is_const=True
                )
            case _, associated:
                yield _kept(
                    generics, [path], f"impl {syntax.bounds(associated['bounds'])}", "a"
                )


def _trait(syntax: Syntax, path: str, trait: Json) -> Iterator[str]:
    syntax, own = syntax.given({"Self": "T"}), _applied(path, trait)
    generics = [*syntax.parameters(trait["generics"]), f"T: {own}"]

    def is_named(bound: Json) -> bool:
        return "outlives" in bound or bool(
            syntax.name(bound["trait_bound"]["trait"]["id"])
        )

    supertraits = syntax.bounds(filter(is_named, trait["bounds"]))
    yield _kept(generics, ["T"], f"impl {supertraits or 'Sized'}", "a")
    yield from _members(syntax, f"<T as {own}>", trait["items"], generics)
    yield from _implementations(syntax, trait["implementations"])


def _data(syntax: Syntax, path: str, item: Json, definition: Json) -> Iterator[str]:
    """The type's parameters, its variants and its fields."""
    generics, own = (
        syntax.parameters(definition["generics"]),
        _applied(path, definition),
    )
    if "'a" in generics:
        yield _kept(["'long: 'a", *generics], [own.replace("'a", "'long")], own, "a")
    else:
        yield _kept(generics, [own], own, "a")

    def literal(name: str, owner: Json, shape: Json | str) -> Iterator[str]:
        fields, are_all = _fields(syntax, shape)
        if are_all and _is_exhaustive(owner):
            values = ascii_lowercase[: len(fields)]
            if isinstance(shape, dict) and "tuple" in shape:
                name += f"({', '.join(values)})"
            elif fields:
                name += f" {{ {', '.join(map('{}: {}'.format, fields, values))} }}"
            yield _kept(generics, fields.values(), own, name)
        else:
            for field, held in fields.items():
                yield _kept(
                    generics,
                    [own],
                    held,
                    f"let {name} {{ {field}: b, .. }} = a{rest}; b",
                )

    if "variants" not in definition:
        rest = ""
        yield from literal(path, item, definition["kind"])
        return
    rest = " else { panic!() }"
    variants = list(map(syntax.crate.item, definition["variants"]))
    for variant in variants:
        yield from literal(
            f"{path}::{variant['name']}", variant, variant["inner"]["variant"]["kind"]
        )
    if _is_exhaustive(item):
        patterns = " | ".join(
            f"{path}::{variant['name']} {{ .. }}" for variant in variants
        )
        yield _kept(generics, [own], "", f"let ({patterns}) = a;")


def _is_exhaustive(item: Json) -> bool:
    return "non_exhaustive" not in str(item["attrs"])


def _fields(syntax: Syntax, shape: Json | str) -> tuple[dict[str, str], bool]:
    """The type of each public field, and whether there are no others."""
    if isinstance(shape, str):
        return {}, True
    name, inner = kind(shape)
    numbers = (
        inner
        if name == "tuple"
        else inner["fields"] + [None] * inner["has_stripped_fields"]
    )
    fields = [syntax.crate.item(number) for number in numbers if number is not None]
    types = {own["name"]: syntax.type(own["inner"]["struct_field"]) for own in fields}
    return types, None not in numbers


def _implementations(syntax: Syntax, numbers: list[int]) -> Iterator[str]:
    traits: dict[str, list[str]] = {}
    for block in (syntax.crate.item(number)["inner"]["impl"] for number in numbers):
        if block["trait"] is None:
            owner = syntax.given({"'_": "'own"}).type(block["for"])
            generics = ["'own"] * ("'own" in owner) + syntax.parameters(
                block["generics"]
            )
            prefix = owner.replace("<", "::<", 1)
            yield from _members(
                syntax.given({"Self": owner}), prefix, block["items"], generics
            )
        elif _is_promised(syntax, block):
            owner, trait = _implementation(syntax, block)
            traits.setdefault(owner, []).append(trait)
    for owner, names in traits.items():
        yield f"implements! {{ {owner}: {', '.join(sorted(names))} }}"


def _is_promised(syntax: Syntax, block: Json) -> bool:
    trait = block["trait"]["id"]
    is_left_out = syntax.crate.origin(trait)[-1] in _LEFT_OUT or not syntax.name(trait)
    return not (is_left_out or block["is_negative"] or block["blanket_impl"])


def _implementation(syntax: Syntax, block: Json) -> tuple[str, str]:
    """An example of the type, and the trait with its associated types."""
    # `f32` has neither, so generic code cannot count on them.
    is_exact = syntax.name(block["trait"]["id"]) in ("Eq", "hash::Hash")
    syntax = syntax.given(
        _EXAMPLES | {"'_": "'a"} | ({"R": "Fixed"} if is_exact else {})
    )
    owner = syntax.type(block["for"])
    syntax = syntax.given({"Self": owner})
    associated = [
        f"{member['name']} = {syntax.type(member['inner']['assoc_type']['type'])}"
        for member in map(syntax.crate.item, block["items"])
        if "assoc_type" in member["inner"]
    ]
    return owner, syntax.path(block["trait"], associated)
