from apps.engine.inputs import refusal
from apps.engine.inputs.decoding import MAX_BYTES, TOO_LARGE
from apps.engine.text import Text
from apps.web.pictures import NotAPictureError, photo_jpeg, reencoded

NOT_A_PHOTO = Text("The photo must be a JPEG, PNG or WebP picture of up to 60 megapixels.")


def as_jpeg(content: bytes) -> bytes:
    """The picture encoded anew: upright, small, and without what the phone noted in it, such as its position."""
    if len(content) > MAX_BYTES:
        raise refusal("too-large", TOO_LARGE.format(limit=MAX_BYTES // 2**20), "photo")
    try:
        return reencoded(photo_jpeg, content, "photo")
    except NotAPictureError:
        raise refusal("not-a-photo", NOT_A_PHOTO, "photo") from None
