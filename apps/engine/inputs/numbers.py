import math
import re
from decimal import Decimal
from typing import Literal

from apps.engine.text import Language, Text

from .faults import excerpt, refusal

NOT_A_NUMBER = Text("“{value}” is not a number.")
AMBIGUOUS = Text("“{value}” could mean {whole} or {fraction}. Write one of these two.")

_SPELLINGS = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_PLAIN = re.compile(r"[+-]?(\d+(?:[.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", re.ASCII)


def parse_number(typed: str, decimal_mark: Literal[",", "."] | None = None) -> float:
    """Read `2,5`, `2.5` or `1.250,5`. `1.250` is refused as ambiguous unless the decimal mark is known."""
    written = typed.translate(_SPELLINGS).strip()
    if either := _EITHER.fullmatch(written):
        whole = written.replace(either[1], "")
        if decimal_mark is None:
            fraction = written.rstrip("0").rstrip(".,") if written.endswith("0") else written + "0"
            raise refusal("ambiguous-number", AMBIGUOUS.format(value=written, whole=whole, fraction=fraction))
        if either[1] != decimal_mark:
            return float(whole)
    if _PLAIN.fullmatch(written):
        value = float(written.replace(",", "."))
    elif grouped := _GROUPED.fullmatch(written):
        value = float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    else:
        value = math.nan
    if not math.isfinite(value):
        raise refusal("not-a-number", NOT_A_NUMBER.format(value=excerpt(typed)))
    return value


def write_number(value: float | Decimal, language: Language) -> str:
    """For a field or a file, so that it reads back as itself: 1.125 gets a fourth decimal, or it could be 1125."""
    written = format(value, "f") if isinstance(value, Decimal) else repr(float(value) + 0.0).removesuffix(".0")
    if _EITHER.fullmatch(written):
        written += "0"
    return written.replace(".", ",") if language == "el" else written
