"""Outputs never replace inputs, models stay in their folders, and movies keep their speed."""

import dataclasses
import os
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import PIL.Image
import pytest
import trilume as tl
from gltf_creature import creature

PLANE = tl.Mesh.plane()
SMALL = {"size": (4, 4)}
OBJ = "mtllib t.mtl\nusemtl oak\nv 0 0 0\nv 1 0 0\nv 1 1 0\nvt 0 0\nf 1/1 2/1 3/1"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    PIL.Image.new("RGB", (2, 2), "red").save("t.png")
    (tmp_path / "t.obj").write_text(OBJ)
    (tmp_path / "t.mtl").write_text("newmtl oak\nmap_Kd t.png")
    return tmp_path


def in_material(**maps):
    return PLANE.with_material(tl.Material(**maps))


def opened(use):
    with PIL.Image.open("t.png") as image:
        return use(image)


def pickled(thing):
    return pickle.loads(pickle.dumps(thing))


def on_a_thread(model):
    with ThreadPoolExecutor(1) as pool:
        camera = tl.Camera.look_at((1, 2, 3))
        return tl.render_views(model, [camera], pool, buffers=True, **SMALL)[0]


MODELS = {
    "loaded": lambda: tl.load("t.obj"),
    "changed": lambda: (
        tl.load("t.obj").subdivide().transformed(tl.scale(2)).simplify(2)
    ),
    "copied": lambda: tl.Mesh(tl.load("t.obj")),
    "baked": lambda: tl.load("t.obj").bake(),
    "pickled": lambda: pickled(tl.load("t.obj")),
    "pickled bake": lambda: pickled(tl.load("t.obj").bake()),
    "borrowed material": lambda: PLANE.with_material(tl.load("t.obj").materials[0]),
    "texture": lambda: in_material(texture="t.png"),
    "changed texture": lambda: in_material(
        texture=dataclasses.replace(tl.Texture("t.png"), repeats=2)
    ),
    "PIL": lambda: opened(lambda image: in_material(bump=image)),
    "restyled": lambda: PLANE.restyled(normal_map="t.png"),
    "displaced": lambda: PLANE.displace("t.png", scale=1),
    "displaced by PIL": lambda: opened(lambda image: PLANE.displace(image, scale=1)),
    "sdf": lambda: tl.Sdf.sphere().with_material(tl.Material(texture="t.png")),
}
PICTURES = {
    **{name: lambda own=own: tl.render(own(), **SMALL) for name, own in MODELS.items()},
    "panorama": lambda: tl.render(PLANE, environment="t.png", **SMALL),
    "paths": lambda: tl.render(tl.load("t.obj"), renderer="path", **SMALL),
    "pickled frame": lambda: pickled(tl.render(tl.load("t.obj"), **SMALL)),
    "movie": lambda: tl.turntable(tl.load("t.obj"), frames=2, **SMALL),
    "preview": lambda: tl.preview(tl.load("t.obj"), pixel_format="mono").frame,
    "view": lambda: on_a_thread(tl.load("t.obj")),
}


@pytest.mark.parametrize("name", PICTURES)
def test_a_picture_is_not_saved_over_an_image_that_it_shows(folder, name):
    picture, before = PICTURES[name](), (folder / "t.png").read_bytes()
    (folder / "elsewhere").mkdir()
    os.chdir("elsewhere")
    with pytest.raises(ValueError, match="is an input"):
        picture.save("../t.png")
    picture.save("t.png")
    assert (folder / "t.png").read_bytes() == before


@pytest.mark.parametrize("link", [os.link, os.symlink])
@pytest.mark.parametrize("name", ["a.tlm", "a.h", "a.glb", "a.exr", "a.gif"])
def test_no_output_reaches_an_input_through_a_link(link, name):
    baked = tl.load("t.obj").bake()
    frame = tl.render(baked, renderer="path", **SMALL)
    link("t.mtl", name)
    with pytest.raises(ValueError, match="is an input"):
        {"a.exr": frame, "a.gif": tl.Movie([frame])}.get(name, baked).save(name)


def test_a_baked_model_may_replace_its_own_file():
    tl.Mesh.sphere().bake().save("a.tlm")
    tl.load("a.tlm").bake(max_triangles=50).save("a.tlm")
    assert tl.load("a.tlm").triangle_count <= 50


def test_an_unwritable_output_is_an_os_error(folder):
    frame = tl.render(PLANE, **SMALL)
    (folder / "folder.png").mkdir()
    (folder / "t.png").chmod(0o444)
    for name, error in [
        ("nowhere/a.png", FileNotFoundError),
        ("folder.png", IsADirectoryError),
        ("t.png", PermissionError),
    ]:
        with pytest.raises(error, match=name):
            frame.save(name)


def test_files_outside_the_models_folder_need_an_asset_root(folder):
    (folder / "in").mkdir()
    (folder / "in/t.obj").write_text(OBJ)
    (folder / "in/t.mtl").write_text("newmtl oak\nmap_Kd ../t.png")
    with pytest.warns(tl.ModelWarning, match="asset_root"):
        assert tl.load("in/t.obj").materials[0].texture is None
    assert tl.load("in/t.obj", asset_root=folder).materials[0].texture is not None


def test_glb_keeps_animations_and_obj_warns_of_them():
    model = tl.load_bytes("a.glb", creature())
    model.save("a.glb")
    assert tl.load("a.glb").animations == pytest.approx(model.animations)
    with pytest.warns(tl.ModelWarning) as caught:
        model.save("a.obj")
    assert any("animation" in str(warning.message) for warning in caught)
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.parametrize(("name", "kept"), [("a.gif", 25), ("a.apng", 45)])
def test_a_movie_that_is_too_fast_for_viewers_is_thinned_out(name, kept):
    frames = tl.turntable(tl.Mesh.cone(), frames=100, size=(16, 16))
    with pytest.warns(UserWarning, match=f"{kept} of 100 frames"):
        tl.Movie(frames, frame_seconds=0.005).save(name)
    with PIL.Image.open(name) as movie:
        delays = [
            (movie.seek(index), movie.load(), movie.info["duration"])[2]
            for index in range(movie.n_frames)
        ]
    assert (len(delays), sum(delays)) == (kept, 500) and min(delays) > 10


def test_a_gif_warns_of_the_alpha_that_it_loses():
    movie = tl.turntable(PLANE, frames=2, transparent=True, **SMALL)
    movie.save("a.apng")
    with pytest.warns(UserWarning, match="GIF cannot hold the frames' alpha"):
        movie.save("a.gif")


def test_a_pil_image_past_the_limit_is_refused_from_its_header(folder):
    PIL.Image.new("1", (20_000, 8)).save(path := folder / "wide.png")
    # Without its pixels, decoding it would be an OSError.
    path.write_bytes(path.read_bytes()[:43])
    with PIL.Image.open(path) as image, pytest.raises(ValueError, match="16384"):
        tl.Texture(image)


def sixteen_bit(form, values):
    """One image in each form that it may come in."""
    PIL.Image.fromarray(values).save("deep.png")
    return {
        "file": lambda: "deep.png",
        "uint16": lambda: values,
        "big-endian": lambda: values.astype(">u2"),
        "RGB": lambda: np.dstack([values] * 3),
        "I;16": lambda: PIL.Image.fromarray(values),
        "I": lambda: PIL.Image.fromarray(values.astype(np.int32)),
        "F": lambda: PIL.Image.fromarray(np.float32(values / 65535)),
    }[form]()


@pytest.mark.parametrize(
    "form", ["file", "uint16", "big-endian", "RGB", "I;16", "I", "F"]
)
def test_16_bit_images(form):
    greys = np.array([[0, 100 * 257, 65535]], np.uint16)
    texture = tl.Texture(sixteen_bit(form, greys))
    assert texture.image[0].tolist() == [[grey] * 3 + [255] for grey in (0, 100, 255)]
    for metres in (1, 200, 201, 40_000):
        level = sixteen_bit(form, np.full((2, 2), metres, np.uint16))
        raised = PLANE.displace(level, scale=65535)
        np.testing.assert_allclose(raised.vertices[:, 1], metres, rtol=1e-6)
