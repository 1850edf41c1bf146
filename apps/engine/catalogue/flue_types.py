"""The types of the European scheme (CEN/TR 1749), as they are offered for choice."""

_OPEN = (
    "B11",
    "B12",
    "B13",
    "B14",
    "B21",
    "B22",
    "B23",
    "B31",
    "B32",
    "B33",
    "B41",
    "B42",
    "B43",
    "B44",
    "B51",
    "B52",
    "B53",
)
_SEALED = tuple(f"C{system}{fan}" for system in range(1, 10) for fan in (1, 2, 3))


def _with_marks(code: str) -> list[str]:
    """BS: a spillage sensor behind a draught diverter. P: a fan that gives pressure. x: parts surrounded by air."""
    diverter, fan = code[:2] in ("B1", "B4"), code[2] != "1"
    marks = ["x"] if code[0] == "C" and fan else []
    if code[0] == "B":
        marks += ["BS"] if diverter else []
        marks += ["P"] if fan and (not diverter or code[2] == "4") else []
    return [code, *(code + mark for mark in marks)]


FLUE_TYPES = ("A1", "A2", "A3", *(marked for code in (*_OPEN, *_SEALED) for marked in _with_marks(code)))
