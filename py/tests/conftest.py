import dataclasses
import functools
import subprocess

import numpy as np
import PIL.Image
import pytest
import trilume as tl
import trimesh
from manual import samples, write_models


@pytest.fixture(scope="session")
def command(pytestconfig):
    def run(*arguments):
        program = pytestconfig.rootpath / "target/debug/trilume"
        return subprocess.run(
            [program, *map(str, arguments)], check=True, capture_output=True
        ).stdout

    return run


@pytest.fixture(scope="session")
def run_samples(tmp_path_factory):
    checked = tl._renderer._settings.checked

    def shrunk(camera, options):
        shot = checked(camera, options)
        size = tuple(min(side, 32) for side in shot.size)
        return dataclasses.replace(shot, size=size, samples=shot.samples and 2)

    @functools.cache
    def run(page):
        """What the samples of a page define. Their options are checked, but their pictures small."""
        folder, names = tmp_path_factory.mktemp("samples"), {}
        write_models(folder)
        with pytest.MonkeyPatch.context() as patch:
            patch.chdir(folder)
            patch.setattr(tl._renderer._settings, "checked", shrunk)
            exec("".join(samples(page, "python")), names)  # noqa: S102
        return names

    return run


@pytest.fixture(scope="session")
def image_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("image") / "noise.png"
    PIL.Image.fromarray(
        np.random.default_rng(1).integers(0, 256, (40, 48, 3), np.uint8)
    ).save(path)
    return path


@pytest.fixture(scope="session")
def model_file(tmp_path_factory, image_file):
    """A GLB by another library: a textured ring, and two copies of a box, one of them mirrored."""
    ring, box = trimesh.creation.torus(1, 0.3, 24, 12), trimesh.creation.box()
    image = PIL.Image.open(image_file)
    ring.visual = trimesh.visual.TextureVisuals(
        ring.vertices[:, :2] / 3 + 0.5, image=image
    )
    scene = trimesh.Scene([ring])
    scene.add_geometry(box, geom_name="box", transform=tl.translation((2, 0, 0)))
    mirrored = tl.translation((-2, 0.5, 0)) @ tl.scale((-1, 1, 1))
    scene.graph.update("mirrored", geometry="box", matrix=mirrored)
    path = tmp_path_factory.mktemp("model") / "ring.glb"
    scene.export(path)
    return path


@pytest.fixture
def square():
    """From -1 to 1, facing +Z."""
    return tl.Mesh(
        [(-1, -1, 0), (1, -1, 0), (1, 1, 0), (-1, 1, 0)], [(0, 1, 2), (0, 2, 3)]
    )


@pytest.fixture
def scene(model_file):
    lights = [tl.Light.ambient(intensity=0.2), tl.Light.point((1, 4, 3), radius=0.2)]
    scene = tl.Scene(lights=lights, background="#203040", sky=tl.Sky())
    scene.add(tl.load(model_file), id=7)
    wood = tl.Material(
        texture=tl.Texture.from_pattern("wood"), mapping="solid", finish="mirror"
    )
    scene.add(
        tl.Mesh.sphere(0.5, segments=(12, 6), material=wood), tl.translation((0, 0, 1))
    )
    scene.add(tl.Mesh.cuboid((5, 0.2, 3)).bake(), tl.translation((0, -1.5, 0)))
    return scene
