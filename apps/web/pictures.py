"""A picture from outside is encoded anew, under caps: a file of a few bytes can declare 60 megapixels."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from io import BytesIO
from typing import Any

from apps.engine.capped import CapExceededError, run_capped
from apps.engine.inputs import InputError

LOGO_PIXELS = 25_000_000
_SECONDS = 4
_MEGABYTES = 450


class NotAPictureError(Exception):
    """It is damaged, of another kind, or has too many pixels."""


def reencoded(encode: Callable[[bytes], bytes], content: bytes, field: str) -> bytes:
    """What `encode` makes of it in a child process."""
    try:
        return run_capped(partial(encode, content), seconds=_SECONDS, megabytes=_MEGABYTES)
    except CapExceededError as error:
        raise InputError(replace(fault, path=(field,)) for fault in error.faults) from None


def photo_jpeg(content: bytes) -> bytes:
    return _encode(content, ["JPEG", "PNG", "WEBP"], 60_000_000, (1600, 1600), "RGB", format="JPEG", quality=85)


def logo_png(content: bytes) -> bytes:
    return _encode(content, ["PNG", "JPEG"], LOGO_PIXELS, (600, 240), "RGBA", format="PNG", optimize=True)


def _encode(content: bytes, kinds: list[str], pixels: int, box: tuple[int, int], mode: str, **saving: Any) -> bytes:
    from PIL import Image, ImageOps

    output = BytesIO()
    try:
        picture = Image.open(BytesIO(content), formats=kinds)
        if picture.width * picture.height > pixels:
            raise NotAPictureError
        picture.thumbnail((max(box), max(box)))  # First, as a JPEG is then never unpacked at its full size.
        upright = ImageOps.exif_transpose(picture)
        upright.thumbnail(box)
        upright.convert(mode).save(output, **saving)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise NotAPictureError from None
    return output.getvalue()
