"""The facts of trilume.h. ffi-c/tests checks that the libraries export its functions."""

import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]
HEADER = ROOT / "ffi-c/include/trilume.h"
COMPILERS = {"64-bit": ["cc"], "32-bit Arm": ["arm-none-eabi-gcc", "-ffreestanding"]}


def compiled(compiler, *flags, source=""):
    line = [*compiler, "-include", HEADER, "-xc", *flags, "-o-", "-"]
    return subprocess.check_output(line, input=source, text=True)


def uncommented(text):
    return re.sub(r"/\*.*?\*/", "", text, flags=re.DOTALL)


def macros():
    for line in compiled(["cc"], "-E", "-dM").splitlines():
        if line.startswith("#define TL_VERSION "):
            yield "#define TL_VERSION"
        elif line.startswith("#define TL_"):
            yield line


def typedefs(text):
    return re.findall(r"^typedef \w+ \w+(?=;)", uncommented(text), re.MULTILINE)


def functions(text):
    """Without the names of their parameters, on which no caller depends."""
    for section in text.split("/* ---- ")[1:]:
        title, _, body = section.partition("*/")
        where = ", on a desktop" if "desktop only" in title else ""
        prototype = r"^(\w[\w ]* \*?)(tl_\w+)\(([^)]*)\);"
        for result, name, given in re.findall(
            prototype, uncommented(body), re.MULTILINE
        ):
            types = (
                re.sub(r"(?<=[ *])\w+$", "", own.strip()) for own in given.split(",")
            )
            yield f"{name}({', '.join(map(str.strip, types))}) -> {result.strip()}{where}"


def layouts(text):
    measures = {}
    for name, body in re.findall(
        r"typedef struct (\w+) \{(.*?)\}", uncommented(text), re.DOTALL
    ):
        fields = re.findall(r"(\w[\w ]* \*?)(\w+)((?:\[\d+\])*);", body)
        assert len(fields) == body.count(";"), name
        measures[f"{name} is aligned to"] = f"_Alignof({name})"
        # One that starts with its size may get more fields at its end.
        if fields[0][1] != "size":
            measures[f"{name} has a size of"] = f"sizeof({name})"
        for kind, field, lengths in fields:
            measures[f"{name}.{field}: {kind.strip()}{lengths} at"] = (
                f"offsetof({name}, {field})"
            )

    # Compilers abbreviate zeros.
    source = (
        f"uint32_t all[] = {{{', '.join(f'1 + {own}' for own in measures.values())}}};"
    )
    columns = []
    for target, compiler in COMPILERS.items():
        numbers = re.findall(
            r"\.(?:long|word)\s+(\d+)", compiled(compiler, "-S", source=source)
        )
        columns.append(
            [f"{int(own) - 1} ({target})" for own in numbers[: len(measures)]]
        )
    for start, *values in zip(measures, *columns, strict=True):
        yield f"{start} {', '.join(values)}"


def test_the_header_only_grows(hold):
    subprocess.run([ROOT / "tools/need", "gcc-arm-none-eabi"], check=True)
    text = HEADER.read_text()
    prototypes = list(functions(text))
    assert len(prototypes) == uncommented(text).count(");")
    hold("c.txt", [*macros(), *typedefs(text), *prototypes, *layouts(text)])
