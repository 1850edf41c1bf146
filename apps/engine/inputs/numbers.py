import math
import re
from decimal import Decimal
from typing import Literal

from apps.engine.text import Language, Text

from .faults import excerpt, refusal

NOT_A_NUMBER = Text("“{value}” is not a number.")
AMBIGUOUS = Text("“{value}” could mean {whole} or {fraction}. Write one of these two.")

_SPELLINGS = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_MAX_FORMULA = 200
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


def parse_formula(typed: str) -> float:
    """Add up `2,5+1,2` or `3*1,5-0,2`, as one would in a spreadsheet. There are no brackets and no names."""
    total = Decimal(0)
    terms = re.split(r"(?=[+-])", typed.translate(_SPELLINGS).replace(" ", "")[: _MAX_FORMULA + 1].removeprefix("+"))
    for term in terms[1:] if terms[0] == "" and len(terms) > 1 else terms:
        product = Decimal(1)
        for sign, number in re.findall(r"(^|[*×/])([^*×/]*)", term):
            value = Decimal(repr(parse_number(number)))
            if len(typed) > _MAX_FORMULA or (sign == "/" and not value):
                raise refusal("not-a-number", NOT_A_NUMBER.format(value=excerpt(typed)))
            product = product / value if sign == "/" else product * value
        total += product
    return parse_number(f"{float(total):.12e}")


def write_number(value: float | Decimal, language: Language) -> str:
    """For a field or a file, so that it reads back as itself: 1.125 gets a fourth decimal, or it could be 1125."""
    written = format(value, "f") if isinstance(value, Decimal) else repr(float(value) + 0.0).removesuffix(".0")
    if _EITHER.fullmatch(written):
        written += "0"
    return written.replace(".", ",") if language == "el" else written
