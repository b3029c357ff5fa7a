"""The facts of the `trilume` command, from its help, its refusals and its JSON."""

import json
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]


def said(*arguments):
    line = [ROOT / "target/debug/trilume", *arguments]
    result = subprocess.run(line, capture_output=True, text=True, check=False)
    return result.stdout or result.stderr


def interface(*path):
    name, text = " ".join(["trilume", *path]), said(*path, "--help")
    # It lists all that is required, so a new requirement changes it.
    yield re.search(r"Usage: (.*)", text)[1]
    option = r"^ +(?:(-\w), )?(--[\w-]+)( <\S+>)?(.*)"
    for short, flag, value, meaning in re.findall(option, text, re.MULTILINE):
        yield f"{name} {flag} takes {'a value' if value else 'no value'}"
        if short:
            yield f"{name} {flag} is also {short}"
        for default in re.findall(r"\[default: (.*?)\]", meaning):
            yield f"{name} {flag} is by default {default}"
        for values in re.findall(r"\[possible values: (.*?)\]", meaning):
            yield from (f"{name} {flag} may be {own}" for own in values.split(", "))
        if flag == "--output":
            endings = said(*path, flag, "nothing").partition("must end in")[2]
            yield from (
                f"{name} {flag} may end in {own}"
                for own in re.findall(r"\.\w+", endings)
            )
    commands = text.partition("Commands:\n")[2].partition("\n\n")[0]
    for own in re.findall(r"^  (\S+)", commands, re.MULTILINE):
        if own != "help":
            yield from interface(*path, own)


def keys(path, value):
    yield f"{path}: {type(value).__name__}"
    if isinstance(value, dict):
        for key, own in value.items():
            yield from keys(f"{path}.{key}", own)
    elif isinstance(value, list):
        for own in value:
            yield from keys(f"{path}[]", own)


def test_the_command_only_grows(hold, tmp_path):
    (tmp_path / "flawed.obj").write_text(
        "mtllib missing.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"
    )
    stored = ROOT / "host/tests/baking"
    facts = list(interface())
    # Between them, these leave no list empty.
    for model in (
        tmp_path / "flawed.obj",
        stored / "version-1.tlm",
        stored / "moving.tlm",
    ):
        facts += keys(
            "trilume info --json has object", json.loads(said("info", "--json", model))
        )
    hold("command.txt", facts)
