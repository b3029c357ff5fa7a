"""The pages of the manual, their samples, and the files that those load."""

import re
from pathlib import Path

import PIL.Image
import trilume as tl
import trimesh
from gltf_creature import creature

ROOT = Path(__file__).parents[2]
PAGES = ["README.md", *sorted(f"docs/{page.name}" for page in ROOT.glob("docs/*.md"))]


def blocks(page):
    """The language and the text of each."""
    fenced = r"^ *```(\w*).*\n((?:.*\n)*?) *```$"
    return re.findall(fenced, (ROOT / page).read_text(), re.MULTILINE)


def samples(page, language):
    return [text for own, text in blocks(page) if own == language]


def write_models(folder):
    """Small stand-ins, under the names that the samples use."""
    ring = tl.Mesh.torus(segments=(12, 6))
    trimesh.Trimesh(ring.vertices, ring.faces).export(folder / "duck.glb")
    ring.bake().save(folder / "duck.tlm")
    for name in "teapot.obj", "globe.stl", "bracket.stl":
        ring.save(folder / name)
    tl.Mesh.plane().save(folder / "room.obj")
    (folder / "fox.glb").write_bytes(creature(["Survey", "Walk", "Run"]))
    for name in "hall.jpg", "earth.jpg":
        PIL.Image.linear_gradient("L").resize((16, 8)).save(folder / name)
    (folder / "firmware-demo/models").mkdir(parents=True)
    ring.bake().save(folder / "firmware-demo/models/knot.tlm")
