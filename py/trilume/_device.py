"""What a device would show, and what that costs it."""

from __future__ import annotations

import base64
import html
from dataclasses import dataclass
from typing import TYPE_CHECKING, get_args

from . import _check, _native, _shot
from ._camera import Camera
from ._contents import Contents
from ._frame import Frame, Picture, Source
from ._implicit import Implicit
from ._progress import Meter
from ._scene import Subject, drawable
from ._types import Bytes, PanelFormat, PixelFormat

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: The band that each panel is dithered from.
_BAND_FORMATS: dict[str, PixelFormat] = {
    **dict.fromkeys(["rgb565", "rgb565be", "rgb666"], "rgb888"),
    **dict.fromkeys(["gray4", "gray2", "mono"], "gray8"),
}
_WORD_BYTES = 4
_SHOWN_WIDTH = 480


@dataclass(frozen=True, eq=False, repr=False)
class Preview:
    """What `preview` returns.

    Attributes:
        data: The bytes that the firmware sends to the panel, top row first. Where pixels share a
            byte, the leftmost is in the top bits, and each row starts a new byte.
        frame: What the panel then shows.
        flash_bytes: The size of the baked models, without the program.
        ram_bytes: The workspace, and one band of colour and depth, without the stack.
    """

    data: bytes
    frame: Frame
    pixel_format: PanelFormat
    band_rows: int
    flash_bytes: int
    ram_bytes: int

    @property
    def color(self) -> Bytes:
        """The `color` of the frame."""
        return self.frame.color

    def _summary(self) -> str:
        width, height = self.frame.size
        return (
            f"{width} x {height}, {self.pixel_format}, {self.flash_bytes:,} bytes of flash, "
            f"{self.ram_bytes:,} of RAM in bands of {self.band_rows} rows"
        )

    def __repr__(self) -> str:
        return f"<Preview: {self._summary()}>"

    def _repr_html_(self) -> str:
        width = self.frame.size[0]
        return (
            f'<img src="data:image/png;base64,{base64.b64encode(self.frame._repr_png_()).decode()}" '
            f'width="{width * max(1, _SHOWN_WIDTH // width)}" style="image-rendering: pixelated">'
            f"<p>{html.escape(self._summary())}</p>"
        )


def preview(
    scene: Subject,
    camera: Camera | None = None,
    *,
    pixel_format: PanelFormat = "rgb565be",
    dither: bool = False,
    band_rows: int = 16,
    **options: Unpack[_shot.ViewOptions],
) -> Preview:
    """Rasterizes as firmware does: the baked models, in fixed point, in bands.

    A model that is not a `Baked` is baked with the default options. `size` is the panel's. For the
    very bytes of your firmware, give a `Scene` with its lights and background, and a `Camera`
    with its near and far planes. A dithered grey panel's background is by default black.

    Args:
        pixel_format: The panel's: one of `render`'s, or "rgb666", "gray4", "gray2" or "mono".
        dither: Draw RGB565 in 24 bits and dither it. The four formats above always are dithered.
        band_rows: More rows are faster, and need more RAM.
    """
    for name in options.keys() - _shot.ViewOptions.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    can_be_drawn = _check.choice("pixel_format", pixel_format, PanelFormat) in get_args(
        PixelFormat
    )
    is_dithered = (
        _check.flag("dither", dither) or not can_be_drawn
    ) and pixel_format in _BAND_FORMATS
    band_format = _BAND_FORMATS[pixel_format] if is_dithered else pixel_format
    band_rows = _check.integer("band_rows", band_rows, 1, _check.MAX_SIDE)
    shot = _shot.checked(
        camera, {**options, "math": "fixed", "pixel_format": band_format}
    )
    shot.band_rows = min(band_rows, shot.size[1])

    contents = drawable(scene)._contents()
    if is_dithered and band_format == "gray8":
        contents = _on_black(contents)
    source = Source(contents, shot)
    if any(isinstance(model, Implicit) for model, *_ in source.contents.members):
        raise ValueError("scene must hold only meshes to be baked; use an isosurface")
    with Meter("drawing", None) as report:
        frame = source.take(report)
    data, (width, height) = frame.data, shot.size
    pixel_bytes = len(data) // (width * height)
    if is_dithered:
        data, shown = _native.dither(frame._picture, pixel_format)
        frame = Frame(Picture(shown, shot.size, "rgb888"), None, source, source.files)

    flash_bytes, words = _needs(source.contents)
    if (shot.antialias or 1) > 1:
        words += 2 * width
    depth_bytes = 2 if pixel_bytes <= 2 else 4
    ram_bytes = words * _WORD_BYTES + width * shot.band_rows * (
        pixel_bytes + depth_bytes
    )
    return Preview(data, frame, pixel_format, shot.band_rows, flash_bytes, ram_bytes)


def _on_black(contents: Contents) -> Contents:
    """The default background is a dark grey, which would dither to a field of dots."""
    own = contents.surroundings
    return Contents(
        contents.members, own._replace(background=own.background or (0, 0, 0))
    )


def _needs(contents: Contents) -> tuple[int, int]:
    """The bytes of flash, where each model is stored once, and the words of workspace."""
    files = {
        model: model._prepared("fixed").baked() or b"" for model, *_ in contents.members
    }
    words = {model: _native.workspace_words(file) for model, file in files.items()}
    return sum(map(len, files.values())), sum(
        words[model] for model, *_ in contents.members
    )
