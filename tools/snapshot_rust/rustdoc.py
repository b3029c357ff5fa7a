"""A crate's public items, from rustdoc's JSON."""

import json
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

Json = dict[str, Any]
ROOT = Path(__file__).resolve().parents[2]

# JSON is unstable. To unlock it for the compiler too, or to ask cargo for only these crates, would
# have every dependency checked again.
_RUSTDOC = """#!/bin/sh
case ${CARGO_CRATE_NAME-trilume} in
  trilume | trilume_host) RUSTC_BOOTSTRAP=1 exec rustdoc "$@" ;;
esac
"""


def document() -> None:
    """Writes the JSON of the core and the host to target/doc, reusing what clippy has checked."""
    with TemporaryDirectory() as folder:
        rustdoc = Path(folder, "rustdoc")
        rustdoc.write_text(_RUSTDOC)
        rustdoc.chmod(0o700)
        settings = {
            "RUSTDOC": str(rustdoc),
            "RUSTDOCFLAGS": "-Zunstable-options --output-format json",
            # Nothing is linked, so libFuzzer's C++ need not be compiled.
            "CUSTOM_LIBFUZZER_PATH": str(ROOT / "fuzz/run"),
        }
        command = "cargo doc --quiet --workspace --lib --all-features --no-deps"
        subprocess.run(command.split(), cwd=ROOT, env=os.environ | settings, check=True)


def kind(tagged: Json) -> tuple[str, Any]:
    """The name and the contents of one of rustdoc's enums."""
    (pair,) = tagged.items()
    return pair


class Crate:
    def __init__(self, name: str) -> None:
        self.name = name
        target = ROOT / os.environ.get("CARGO_TARGET_DIR", "target")
        self._json = json.loads((target / f"doc/{name}.json").read_text())
        self.public = list(self._walk(self.item(self._json["root"]), ""))

    def item(self, number: int) -> Json:
        item: Json = self._json["index"][str(number)]
        return item

    def origin(self, number: int) -> tuple[str, ...]:
        """Where an item of any crate is defined, which is seldom where users find it."""
        return tuple(self._json["paths"].get(str(number), {}).get("path", ["?"]))

    def _walk(self, module: Json, prefix: str) -> Iterator[tuple[str, Json]]:
        for item in map(self.item, module["inner"]["module"]["items"]):
            name = item["name"]
            if use := item["inner"].get("use"):
                name, item = use["name"], self.item(use["id"])
            if "module" in item["inner"]:
                yield from self._walk(item, f"{prefix}{name}::")
            else:
                yield prefix + name, item
