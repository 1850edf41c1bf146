"""An appliance's type in the European scheme: A is flueless, B takes the room's air, and C is sealed."""

import re
from functools import lru_cache

from apps.engine.study import Appliance
from apps.engine.text import lookalike

FLUELESS = "A"
WITH_DIVERTER = ("B1", "B4")
"""These have a draught diverter, at which fumes can spill into the room."""

_FLUE_TYPE = re.compile(r"(A[1-3]?|B[1-5][1-4]?|C[1-9][1-3])(X|AS|BS|CS|P|D)?")


@lru_cache(maxsize=256)
def _read_flue_type(typed: str) -> tuple[str, bool] | None:
    match = _FLUE_TYPE.fullmatch(re.sub(r"[\s()._-]", "", lookalike(typed)))
    return (match[1], match[2] == "X") if match else None


def flue_type_of(appliance: Appliance) -> tuple[str, bool] | None:
    """The type, such as "C12", and whether it has the "x" mark. None when it is missing or is no single type."""
    if appliance.flue_type is None:
        return (FLUELESS, False) if appliance.kind == "cooker" else None
    return _read_flue_type(appliance.flue_type)


def flue_code(appliance: Appliance) -> str:
    """The type alone, or blank."""
    return (flue_type_of(appliance) or ("",))[0]


def has_fan(code: str) -> bool:
    """The second digit tells of it. A type given without that digit is not known to have one."""
    return code[2:] not in ("", "1")


def gives_pressure(code: str) -> bool:
    """Only a fan after a draught diverter pushes into the flue."""
    return code[2:] in (("4",) if code.startswith(WITH_DIVERTER) else ("2", "3"))
