"""Bytes to text, and text to JSON, as people's programs really save them."""

import codecs
import json
import re
from collections import Counter
from typing import Any

from apps.engine.text import Text

from .faults import refusal

MAX_BYTES = 20 * 1024 * 1024
MAX_CONTAINERS = 750_000
"""Lists and objects in one JSON file. An empty one takes 3 bytes there, and 70 in memory."""

TOO_MANY_CONTAINERS = Text("The JSON has more than {limit} lists and objects, which is the limit.")
TOO_LARGE = Text("The file is larger than {limit} MB.")
NOT_TEXT = Text("The file is not text in a known encoding. Save it as UTF-8.")
DAMAGED = Text("The file is UTF-8, but line {line} has a byte that is not. Retype the odd character there.")
EMPTY = Text("The file is empty.")
NOT_JSON = Text("This is not valid JSON at line {line}, column {column}: {reason}.")
CUT_SHORT = Text("the file ends too soon")
COMMENT = Text("JSON allows no comments")
TRAILING_COMMA = Text("there is a comma after the last item")
DECIMAL_COMMA = Text("a number needs a decimal point, not a comma")
WRONG_QUOTES = Text('text needs straight double quotes (")')
OTHER_SYNTAX = Text("a comma, a colon, a bracket or a quote is missing or out of place")
TOO_COMPLEX = Text("The JSON is nested too deeply, or holds a number that is too long.")

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class RepeatedKeys(dict[str, Any]):
    """A JSON object that gave some keys twice, or may hold one that did. `read` refuses each repeat at its place."""

    repeated: tuple[str, ...] = ()


def decode_text(content: bytes) -> str:
    try:
        return content.decode(_encoding(content)).lstrip("\ufeff")
    except UnicodeDecodeError:
        raise refusal("encoding", NOT_TEXT) from None


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    if head.count(0) > len(head) / 8:
        return "utf-16-le" if head[1::2].count(0) > head[0::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        if _is_damaged_utf8(content):
            raise refusal("encoding", DAMAGED.format(line=content.count(b"\n", 0, error.start) + 1)) from None
        # Of their letters, the two Greek code pages differ only in Ά: B6 in ISO 8859-7, A2 in Windows-1253.
        return "iso8859-7" if b"\xb6" in content and not any(0x80 <= byte <= 0x9F for byte in content) else "cp1253"
    return "utf-8"


def _is_damaged_utf8(content: bytes) -> bool:
    """In a Greek code page, hardly any pair of bytes happens to be a Greek letter in UTF-8."""
    text = content.decode("utf-8", "replace")
    greek = len(text) - len(re.sub("[Ά-ώ]+", "", text))
    return greek > text.count("\ufffd") or content.startswith(codecs.BOM_UTF8)


def load_json(content: bytes) -> Any:
    """Parse a JSON file. A repeated key is kept as a mark on its object, so that `read` can name its place."""
    if len(content) > MAX_BYTES:
        raise refusal("too-large", TOO_LARGE.format(limit=MAX_BYTES // 2**20))
    text = decode_text(content)
    if not text.strip():
        raise refusal("empty", EMPTY)
    if text.count("{") + text.count("[") > MAX_CONTAINERS:
        raise refusal("too-large", TOO_MANY_CONTAINERS.format(limit=MAX_CONTAINERS))
    repeats: list[RepeatedKeys] = []

    def make_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        plain = dict(pairs)
        # Whatever holds a repeat closes after it. Marking all such objects tells a reader, without a search.
        if len(plain) == len(pairs) and not repeats:
            return plain
        marked = RepeatedKeys(plain)
        if len(plain) < len(pairs):
            marked.repeated = tuple(key for key, count in Counter(key for key, _ in pairs).items() if count > 1)
            repeats.append(marked)
        return marked

    try:
        return json.loads(text, object_pairs_hook=make_object)
    except json.JSONDecodeError as error:
        raise refusal("json", NOT_JSON.format(line=error.lineno, column=error.colno, reason=_reason(error))) from None
    except (RecursionError, ValueError):
        raise refusal("json", TOO_COMPLEX) from None


def _reason(error: json.JSONDecodeError) -> Text:
    before, after = error.doc[: error.pos].rstrip()[-2:], error.doc[error.pos :].lstrip()[:200]
    if not after:
        return CUT_SHORT
    if after.startswith(("//", "/*", "#")):
        return COMMENT
    # Python 3.13 points at the comma, and earlier versions at the bracket.
    if re.match(r",\s*[]}]", before[-1:] + after) or re.match(r",\s*[]}]", after):
        return TRAILING_COMMA
    if re.match(r"\d,\d", before + after):
        return DECIMAL_COMMA
    return WRONG_QUOTES if after.startswith(tuple("'“”‘’«")) else OTHER_SYNTAX
