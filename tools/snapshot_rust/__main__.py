"""Lists the public items that tests/released/rust does not use yet, and fails if there are any.

tools/python -m tools.snapshot_rust [--add]
"""

import argparse
import re
from pathlib import Path

from .rustdoc import ROOT, Crate, document
from .syntax import Syntax
from .uses import uses

SNAPSHOT = ROOT / "tests/released/rust/src"
CRATES = {"core": "trilume", "host": "trilume_host"}


def meaning(line: str) -> str:
    """The line with its lifetimes numbered, since a caller never sees their names."""
    names: dict[str, int] = {}
    return re.sub(
        r"'(?!static\b|_\b)\w+",
        lambda name: f"'{names.setdefault(name[0], len(names))}",
        line,
    )


def missing_lines() -> dict[Path, list[str]]:
    """By the file that they belong in, which is named for the item's folder in its crate."""
    crates = {folder: Crate(name) for folder, name in CRATES.items()}
    paths = {
        crate.origin(item["id"]): f"{crate.name}::{path}"
        for crate in crates.values()
        for path, item in crate.public
    }
    missing: dict[Path, list[str]] = {}
    for name, crate in crates.items():
        folder = SNAPSHOT / name
        known = {
            meaning(line)
            for file in folder.glob("*.rs")
            for line in file.read_text().splitlines()
        }
        for path, item in crate.public:
            lines = [
                line
                for line in uses(Syntax(crate, paths), path, item)
                if meaning(line) not in known
            ]
            known.update(map(meaning, lines))
            if lines:
                file = folder / f"{crate.origin(item['id'])[1]}.rs"
                missing.setdefault(file, []).extend(["", f"// {path}", *lines])
    return missing


def add(file: Path, lines: list[str]) -> None:
    if not file.exists():
        crate = CRATES[file.parent.name]
        file.write_text(f"use {crate}::*;\n\nuse crate::outside::*;\n")
        with (file.parent / "mod.rs").open("a") as modules:
            modules.write(f"mod {file.stem};\n")
    file.write_text(file.read_text() + "\n".join(lines) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--add", action="store_true", help="append them to the snapshot"
    )
    is_adding = parser.parse_args().add
    document()
    missing = missing_lines()
    for file, lines in sorted(missing.items()):
        if is_adding:
            add(file, lines)
        else:
            print("\n".join(lines))
    if missing and not is_adding:
        raise SystemExit("These are not in the snapshot yet: see docs/compatibility.md")


main()
