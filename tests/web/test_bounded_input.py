import json
import struct
from io import BytesIO

import pytest
from PIL import Image

from apps.accounts.organisations import update_organisation
from apps.certificates.photos import as_jpeg
from apps.engine import StudyError, load_study
from apps.engine.inputs import InputError


def webp_of_60_megapixels():
    """One colour, so its size is only a number in its header."""
    Image.new("RGB", (2, 2)).save(small := BytesIO(), "WEBP", lossless=True)
    content = bytearray(small.getvalue())
    content[21:25] = struct.pack("<I", (7700 - 1) | (7700 - 1) << 14)
    return bytes(content)


def test_no_picture_is_unpacked_in_the_web_process(monkeypatch, owner):
    bomb = webp_of_60_megapixels()
    Image.new("RGB", (1200, 120)).save(logo := BytesIO(), "PNG")
    assert (len(bomb) < 50, Image.open(BytesIO(bomb)).size) == (True, (7700, 7700))
    monkeypatch.setattr(Image, "open", lambda *_, **__: pytest.fail("It was opened in this process."))
    with pytest.raises(InputError) as refused:
        as_jpeg(bomb)
    assert refused.value.faults[0].path == ("photo",)
    update_organisation(owner, logo=BytesIO(logo.getvalue()))
    assert owner.organisation.logo.startswith("data:image/png")


def test_a_phones_48_megapixel_photo_fits_under_the_caps():
    Image.new("L", (8000, 6000), 90).save(photo := BytesIO(), "JPEG")
    assert Image.open(BytesIO(as_jpeg(photo.getvalue()))).size == (1600, 1200)


def test_millions_of_empty_networks_are_refused_before_they_are_built(monkeypatch):
    monkeypatch.setattr(json, "loads", lambda *_, **__: pytest.fail("It was parsed."))
    with pytest.raises(StudyError, match="more than 750000 lists and objects"):
        load_study(b'{"format": "aerio-study/1", "networks": [' + b"{}," * 6_900_000 + b"{}]}")
