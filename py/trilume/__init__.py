"""Render meshes with no GL or display, and see the very pixels that a microcontroller draws.

>>> import trilume as tl
>>> frame = tl.render(tl.Mesh.torus(), size=(640, 480), shading="phong")
>>> frame.color.shape, frame.depth.shape
((480, 640, 3), (480, 640))
"""

from ._baked import Baked
from ._camera import Camera
from ._curve import Curve, bernstein, convert_cubic, split_bezier
from ._device import Preview, preview
from ._dynamics import Dynamics, Floor, Fountain, Particles, Springs
from ._files import cornell_box, load, load_bytes, sample_model
from ._frame import Frame
from ._ik import Chain, Joint, Limb, Reach, solve_limb
from ._light import Light, Sky
from ._material import Material
from ._mesh import Mesh
from ._model import Model
from ._movie import Movie, turntable
from ._native import VERSION as __version__
from ._patch import Patch
from ._rays import Hits
from ._reel import animate
from ._render import render
from ._scene import Scene
from ._sdf import Sdf
from ._shot import RenderOptions
from ._skeleton import Skeleton
from ._skin import Skin, add_blend_shape
from ._spread import render_tiles, render_views
from ._surface import Curvature, Laplacian, Surface
from ._texture import Panorama, Texture
from ._track import Track, slerp
from ._transform import rotation, scale, translation
from ._viewer import viewer
from ._volume import Volume
from ._warning import ModelWarning
from ._weave import Weave

__all__ = [
    "Baked",
    "Camera",
    "Chain",
    "Curvature",
    "Curve",
    "Dynamics",
    "Floor",
    "Fountain",
    "Frame",
    "Hits",
    "Joint",
    "Laplacian",
    "Light",
    "Limb",
    "Material",
    "Mesh",
    "Model",
    "ModelWarning",
    "Movie",
    "Panorama",
    "Particles",
    "Patch",
    "Preview",
    "Reach",
    "RenderOptions",
    "Scene",
    "Sdf",
    "Skeleton",
    "Skin",
    "Sky",
    "Springs",
    "Surface",
    "Texture",
    "Track",
    "Volume",
    "Weave",
    "__version__",
    "add_blend_shape",
    "animate",
    "bernstein",
    "convert_cubic",
    "cornell_box",
    "load",
    "load_bytes",
    "preview",
    "render",
    "render_tiles",
    "render_views",
    "rotation",
    "sample_model",
    "scale",
    "slerp",
    "solve_limb",
    "split_bezier",
    "translation",
    "turntable",
    "viewer",
]
