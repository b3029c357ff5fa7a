"""The facts of the installed package. Types are read from its source, where they do not depend on
the version of Python or numpy."""

import ast
import inspect
import re
import textwrap
from pathlib import Path

import trilume as tl

#: Calls return these, and their own constructors are private.
RESULTS = {
    "Curvature",
    "Frame",
    "Hits",
    "Limb",
    "Model",
    "Preview",
    "Reach",
    "Sdf",
    "Weave",
}
PROTOCOLS = {
    *("__call__", "__len__", "__iter__", "__getitem__", "__or__", "__and__", "__sub__"),
    *("__array__", "__array_interface__", "_repr_png_", "_repr_html_"),
}

STATEMENTS = [
    statement
    for file in Path(tl.__file__).parent.glob("*.py")
    for statement in ast.parse(file.read_text()).body
]
CLASSES = {own.name: own for own in STATEMENTS if isinstance(own, ast.ClassDef)}
ALIASES = {
    ast.unparse(own.targets[0]): own.value
    for own in STATEMENTS
    if isinstance(own, ast.Assign)
    and re.match("[A-Z][a-z]", ast.unparse(own.targets[0]))
}
ALIASES["Implicit"] = ast.parse("Sdf | Volume", mode="eval").body


def last_name(node):
    """`Fog` for `_shot.Fog`."""
    return re.sub(r"^_\w+\.", "", ast.unparse(node))


def choices(node, is_literal=False):
    """The members of a union or a `Literal`, with the package's aliases written out."""
    if last_name(node) in ALIASES:
        return choices(ALIASES[last_name(node)])
    match node:
        case ast.Constant(str(quoted)) if not is_literal:
            return choices(ast.parse(quoted, mode="eval").body)
        case ast.BinOp(left, ast.BitOr(), right):
            return choices(left) + choices(right)
        case ast.Subscript(ast.Name("Literal"), inner):
            return [
                one
                for own in getattr(inner, "elts", [inner])
                for one in choices(own, True)
            ]
        case ast.Subscript(outer, inner):
            arguments = map(whole, getattr(inner, "elts", [inner]))
            return [f"{last_name(outer)}[{', '.join(arguments)}]"]
    return [last_name(node)]


def whole(node):
    """A type in one piece. A `Literal` is just a string there, so that it may grow."""
    members = ("str" if own.startswith("'") else own for own in choices(node))
    return " | ".join(dict.fromkeys(members))


def typed(start, annotation):
    return (f"{start} {own}" for own in choices(annotation))


def fields(name):
    """The public attributes that a class and its bases annotate."""
    for base in CLASSES[name].bases:
        if last_name(base) in CLASSES:
            yield from fields(last_name(base))
    for node in ast.walk(CLASSES[name]):
        if isinstance(node, ast.AnnAssign):
            target = ast.unparse(node.target)
            is_field = node in CLASSES[name].body or target.startswith("self.")
            if is_field and not target.removeprefix("self.").startswith("_"):
                yield target.removeprefix("self."), node.annotation


def definition(function):
    return ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]


def annotations(function):
    nodes = ast.walk(definition(function).args)
    return {own.arg: own.annotation for own in nodes if isinstance(own, ast.arg)}


def arguments(name, function, types):
    given = inspect.signature(function).parameters.values()
    given = [own for own in given if own.name != "self"]
    needed = (
        own for own in given if own.default is own.empty and own.kind != own.VAR_KEYWORD
    )
    # A new argument without a default changes this line.
    yield f"{name}() needs ({', '.join(own.name for own in needed)})"
    for position, own in enumerate(given):
        if own.kind == own.VAR_KEYWORD:
            for option, annotation in fields(last_name(types[own.name].slice)):
                yield from typed(f"{name}({option}) takes", annotation)
            continue
        if own.kind != own.KEYWORD_ONLY:
            yield f"{name}({own.name}) is at position {position}"
        if own.default is not own.empty:
            yield f"{name}({own.name}) is by default {own.default!r}"
        yield from typed(f"{name}({own.name}) takes", types[own.name])


def callable_facts(name, function):
    yield from arguments(name, function, annotations(function))
    yield f"{name}() returns {whole(definition(function).returns)}"


def class_facts(name, kind):
    for base in kind.__mro__[1:-1]:
        if base.__name__ in tl.__all__ or base is UserWarning:
            yield f"{name} is a {base.__name__}"
    own_fields = dict(fields(name))
    for field, annotation in own_fields.items():
        yield f"{name}.{field} is {whole(annotation)}"
    if issubclass(kind, tuple):
        yield f"{name} unpacks as {', '.join(own_fields)}"
    elif hasattr(kind, "__dataclass_fields__") and name not in RESULTS:
        yield from arguments(name, kind, own_fields)
    elif inspect.isfunction(kind.__init__) and name not in RESULTS:
        yield from arguments(name, kind, annotations(kind.__init__))

    for member in set(dir(kind)) - own_fields.keys():
        if member.startswith("_") and member not in PROTOCOLS:
            continue
        value = getattr(kind, member)
        if getter := getattr(value, "fget", None) or getattr(value, "func", None):
            yield f"{name}.{member} is {whole(definition(getter).returns)}"
            if getattr(value, "fset", None):
                yield f"{name}.{member} can be set"
        elif inspect.isfunction(value) or inspect.ismethod(value):
            yield from callable_facts(f"{name}.{member}", value)


def facts():
    for name in tl.__all__:
        yield name
        value = getattr(tl, name)
        if inspect.isclass(value):
            yield from class_facts(name, value)
        elif callable(value):
            yield from callable_facts(name, value)


def test_the_package_only_grows(hold):
    hold("python.txt", facts())


def test_no_other_name_is_public():
    assert {name for name in dir(tl) if not name.startswith("_")} <= set(tl.__all__)
