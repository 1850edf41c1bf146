"""Adds one visible PAdES signature to a PDF, leaving every earlier byte as it was."""

import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from io import BytesIO
from pathlib import Path
from typing import Any

import uharfbuzz
from pyhanko.keys.internal import translate_pyca_cryptography_cert_to_asn1, translate_pyca_cryptography_key_to_asn1
from pyhanko.pdf_utils.font.api import FontEngineFactory
from pyhanko.pdf_utils.font.opentype import GlyphAccumulator
from pyhanko.pdf_utils.layout import AxisAlignment, Margins, SimpleBoxLayoutRule
from pyhanko.pdf_utils.text import TextBoxStyle
from pyhanko.sign import PdfSignatureMetadata, PdfSigner, SimpleSigner
from pyhanko.sign.fields import SigSeedSubFilter
from pyhanko.sign.timestamps import TimeStamper
from pyhanko.stamp import TextStampStyle
from pyhanko_certvalidator.registry import SimpleCertificateStore

from apps.documents.letters import mark_missing

from .authority import Credential
from .boxes import SEAL
from .loops import outside_any_loop
from .revisions import open_for_update

_FONT = "Noto Sans"
_FONT_SIZE = 8
_INK = (0.07, 0.2, 0.45)


@outside_any_loop
def sign(
    pdf: bytes,
    box: str,
    credential: Credential,
    stamp: Sequence[str],
    *,
    reason: str = "",
    time_stamper: TimeStamper | None = None,
) -> bytes:
    """Sign in the field `box`, which shows the lines of `stamp`, shrunk if they would not fit."""
    lines = "\n".join(" ".join(line.split()) for line in stamp if line)
    lines = mark_missing(lines, _stamp_face().unicodes)
    details = PdfSignatureMetadata(box, "sha256", reason=reason or None, subfilter=SigSeedSubFilter.PADES)
    signed = PdfSigner(
        details, signer_of(credential), timestamper=time_stamper, stamp_style=_stamp_style(lines)
    ).sign_pdf(
        open_for_update(pdf),
        existing_fields_only=True,
        appearance_text_params={"lines": lines},
    )
    content: bytes = signed.getvalue()
    return content


@outside_any_loop
def seal(pdf: bytes, credential: Credential, reason: str, *, time_stamper: TimeStamper | None = None) -> bytes:
    """The site's own unseen signature, before anyone else's."""
    details = PdfSignatureMetadata(SEAL, "sha256", reason=reason, subfilter=SigSeedSubFilter.PADES)
    sealed = PdfSigner(details, signer_of(credential), timestamper=time_stamper).sign_pdf(open_for_update(pdf))
    content: bytes = sealed.getvalue()
    return content


def signer_of(credential: Credential) -> SimpleSigner:
    return SimpleSigner(
        translate_pyca_cryptography_cert_to_asn1(credential.certificate),
        translate_pyca_cryptography_key_to_asn1(credential.key),
        SimpleCertificateStore(),
    )


@cache
def stamp_font() -> Path:
    """pyHanko's own font has no Greek, and it spaces DejaVu badly."""
    query = ["fc-match", "--format", "%{family[0]}\n%{file}", f"{_FONT}:style=Regular"]
    family, _, path = subprocess.run(query, capture_output=True, text=True, check=True).stdout.partition("\n")
    if family != _FONT:
        raise FileNotFoundError(f"Signature stamps need the font {_FONT} (Debian's fonts-noto-core).")
    return Path(path)


@cache
def _stamp_face() -> uharfbuzz.Face:
    return uharfbuzz.Face(stamp_font().read_bytes())


@dataclass(frozen=True)
class StampFont(FontEngineFactory):
    letters: str

    def create_font_engine(self, writer: Any, obj_stream: Any = None) -> GlyphAccumulator:
        # pyHanko would cut the whole font down in Python, which takes longer than all the rest of a signature.
        wanted = uharfbuzz.SubsetInput()
        wanted.unicode_set.update({ord(letter) for letter in self.letters})
        wanted.layout_feature_tag_set.clear()
        small = uharfbuzz.subset(_stamp_face(), wanted)
        return GlyphAccumulator(writer, BytesIO(small.blob.data), _FONT_SIZE, obj_stream=obj_stream)


def _stamp_style(letters: str) -> TextStampStyle:
    left = SimpleBoxLayoutRule(AxisAlignment.ALIGN_MIN, AxisAlignment.ALIGN_MID, Margins.uniform(2))
    text = TextBoxStyle(StampFont(letters), _FONT_SIZE, leading=10, text_color=_INK, box_layout_rule=left)
    return TextStampStyle(border_width=0, stamp_text="%(lines)s", inner_content_layout=left, text_box_style=text)
