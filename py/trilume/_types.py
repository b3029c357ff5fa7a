"""The kinds of argument, and the spellings of options. The spellings are the command's."""

import os
from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Bytes = NDArray[np.uint8]
Floats = NDArray[np.float32]
Doubles = NDArray[np.float64]
Indices = NDArray[np.uint32]
Triple = tuple[float, float, float]
Size = tuple[int, int]

Path = str | os.PathLike[str]
#: "#rrggbb", floats from 0 to 1, or integers from 0 to 255.
Color = str | ArrayLike
#: None shows a bar in a terminal or notebook. A callable is told the share that is done.
Progress = bool | Callable[[float], object] | None

Alpha = Literal["opaque", "cutout", "blend", "add"]
Basis = Literal["bezier", "cubic-bezier", "hermite", "catmull-rom", "b-spline"]
Cubic = Literal["cubic-bezier", "hermite", "catmull-rom", "b-spline"]
EdgeWeights = Literal["uniform", "cotangent"]
Filter = Literal["box", "gaussian", "mitchell"]
Finish = Literal["plain", "mirror", "metal", "glass", "unlit"]
Inside = Literal["above", "below"]
Integrator = Literal[
    "explicit-euler", "semi-implicit-euler", "implicit-euler", "midpoint", "rk4"
]
Interpolation = Literal["step", "linear", "cubic"]
Lighting = Literal["ao", "radiosity"]
Mapping = Literal["own", "front", "side", "top", "cylindrical", "spherical", "solid"]
Math = Literal["float", "fixed"]
Pattern = Literal["checker", "noise", "wood"]
PixelFormat = Literal["rgb888", "rgba8888", "rgb565", "rgb565be", "gray8"]
PanelFormat = Literal[PixelFormat, "rgb666", "gray4", "gray2", "mono"]
Renderer = Literal["raster", "whitted", "path"]
Sampling = Literal["nearest", "bilinear", "nearest-level", "trilinear", "anisotropic"]
Shading = Literal["unlit", "wire", "hidden-line", "flat", "gouraud", "phong"]
Skinning = Literal["linear", "dual-quaternion"]
Tone = Literal["soft", "clip", "reinhard", "filmic"]
UpAxis = Literal["y", "z"]
Wrap = Literal["repeat", "clamp", "mirror"]
