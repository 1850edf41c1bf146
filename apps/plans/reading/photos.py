"""Reads a scan or a photo."""

from collections.abc import Callable
from io import BytesIO

import numpy as np
from PIL import Image, ImageFilter, ImageOps, JpegImagePlugin, PngImagePlugin, WebPImagePlugin

from apps.engine.inputs import refusal
from apps.engine.text import Text

from .frames import Frame
from .limits import MAX_MEGAPIXELS
from .model import Choice, Reading, Region

TOO_MANY_PIXELS = Text("The picture has {count} megapixels, and the limit is {limit}. Send it at a lower resolution.")
# Not Image.open, whose own limit on pixels is below an A0 scan's.
_OPENERS: dict[str, Callable[[BytesIO], Image.Image]] = {
    "png": PngImagePlugin.PngImageFile,
    "jpeg": JpegImagePlugin.JpegImageFile,
    "webp": WebPImagePlugin.WebPImageFile,
}


def read_photo(content: bytes, kind: str, choice: Choice) -> Reading:
    grey = _grey(content, kind)
    whole = Region(0, 0, *grey.size)
    frame = Frame.around(choice.region or whole, choice.turn, most_per_unit=1)
    picture = _framed(grey, frame)
    reading = frame.reading(_dark_on_white(picture), [whole], choice, scanned=True)
    reading.walls = walls_in(picture)
    return reading


def walls_in(grey: Image.Image) -> list[float]:
    """The direction of most edges. Raising a gradient to the fourth power makes its four right angles agree."""
    small = np.asarray(grey.reduce(max(grey.size) // 500 + 1).filter(ImageFilter.GaussianBlur(1.5)), dtype=np.float32)
    gradient = (small[1:-1, 2:] - small[1:-1, :-2]) + 1j * (small[:-2, 1:-1] - small[2:, 1:-1])
    edges = gradient[abs(gradient) > 4]
    degrees = float(np.degrees(np.angle((edges**4 / abs(edges) ** 2).sum()))) / 4
    return [round(degrees, 1) if abs(degrees) > 0.7 else 0.0]


def _grey(content: bytes, kind: str) -> Image.Image:
    image = _OPENERS[kind](BytesIO(content))
    if (count := image.width * image.height / 1e6) > MAX_MEGAPIXELS[kind]:
        raise refusal("too-large", TOO_MANY_PIXELS.format(count=round(count), limit=MAX_MEGAPIXELS[kind]))
    image.draft("L", image.size)
    ImageOps.exif_transpose(image, in_place=True)
    if image.mode.startswith("I"):
        return Image.fromarray((np.asarray(image) >> 8).astype(np.uint8))
    if not image.has_transparency_data:
        return image.convert("L")
    grey, alpha = image.convert("RGBA").convert("LA").split()
    return Image.composite(grey, Image.new("L", image.size, 255), alpha)


def _framed(grey: Image.Image, frame: Frame) -> Image.Image:
    source = np.array([[1, 0, 0], [0, -1, grey.height], [0, 0, 1]]) @ np.linalg.inv(frame.matrix)
    if (
        np.allclose(source[:2, 2], 0, atol=2)
        and source[0, 1] == 0
        and abs(source[0, 0] * frame.size[0] - grey.width) < 2
    ):
        return grey.resize(frame.size, Image.Resampling.BILINEAR)
    # A turn samples single pixels, and would drop thin lines from a picture that also shrinks.
    shrink = max(round(float(np.hypot(*source[:2, 0]))), 1)
    affine = (source[:2] / shrink).ravel().tolist()
    return grey.reduce(shrink).transform(
        frame.size, Image.Transform.AFFINE, affine, Image.Resampling.BILINEAR, fillcolor=_paper(grey)
    )


def _paper(grey: Image.Image) -> int:
    """The median shade."""
    counts = np.cumsum(grey.resize((200, 200), Image.Resampling.NEAREST).histogram())
    return int(np.searchsorted(counts, counts[-1] / 2))


def _dark_on_white(grey: Image.Image) -> Image.Image:
    """A photo's paper is grey, and a CAD program's screen is black."""
    paper = _paper(grey)
    if paper < 80:
        return grey.point([min(255, (255 - level) * 255 // (255 - paper)) for level in range(256)])
    return grey.point([min(255, level * 255 // paper) for level in range(256)]) if paper < 250 else grey
