from io import BytesIO

from apps.engine.inputs import refusal
from apps.engine.inputs.decoding import MAX_BYTES, TOO_LARGE
from apps.engine.text import Text

_MOST_PIXELS = 60_000_000
_LONGEST_SIDE = 1600

NOT_A_PHOTO = Text("The photo must be a JPEG, PNG or WebP picture of up to 60 megapixels.")


def as_jpeg(content: bytes) -> bytes:
    """The picture encoded anew: upright, small, and without what the phone noted in it, such as its position."""
    from PIL import Image, ImageOps

    if len(content) > MAX_BYTES:
        raise refusal("too-large", TOO_LARGE.format(limit=MAX_BYTES // 2**20), "photo")
    try:
        picture = Image.open(BytesIO(content), formats=["JPEG", "PNG", "WEBP"])
        if picture.width * picture.height > _MOST_PIXELS:
            raise ValueError
        picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
        output = BytesIO()
        ImageOps.exif_transpose(picture).convert("RGB").save(output, "JPEG", quality=85)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise refusal("not-a-photo", NOT_A_PHOTO, "photo") from None
    return output.getvalue()
