"""The figures of each material, fitting and kind of appliance, made from its record."""

from collections.abc import Iterator
from typing import Any

from apps.engine.catalogue import APPLIANCE_KINDS, FITTING_TYPES, MATERIALS, ApplianceKind, FittingType, Material
from apps.engine.text import Text

from .conditions import OF_APPLIANCE, OF_PIPE, OF_PIPEWORK
from .definition import Definition
from .sources import HANDBOOK, OUR_OWN

ROUGHNESS, ZETAS, FACTORS = Text("Roughness"), Text("Loss coefficients ζ"), Text("Simultaneity factors")
HOSES = Text("May be joined by a hose (1: yes, 0: no)")
_PIPEWORK = Text("Pipe materials and buried pipe")

ALLOWED = "material.allowed"
BURIAL_DEPTH = "burial.depth"
DOUBTFUL_DEPTH = "burial.doubtful-depth"
LARGEST_COOKER = "simultaneity.largest-cooker"

OWN: dict[str, Any] = {"source": OUR_OWN, "standing": "own"}
_ROUGHNESS_FROM: dict[str, dict[str, Any]] = {
    "thesis": {
        "standing": "own",
        "erratum": Text("From a thesis on the regulation of 2003; not a figure of the regulation"),
    },
    "handbook": {"source": HANDBOOK, "standing": "own", "confirmed": False},
    "own": {"source": Text("An estimate of Aerio's own, with no source"), "standing": "own", "confirmed": False},
}


def roughness_figure(code: str, material: Material, **cited: Any) -> Definition:
    cited = cited or _ROUGHNESS_FROM[material.roughness_from]
    return Definition(f"roughness.{code}", ROUGHNESS, material.label, "mm", material.roughness_mm, most=1, **cited)


def zeta_figure(code: str, fitting: FittingType, **cited: Any) -> Definition:
    return Definition(f"zeta.{code}", ZETAS, fitting.label, "", fitting.zeta, most=100, **cited)


def hose_figure(code: str, kind: ApplianceKind, **cited: Any) -> Definition:
    table: dict[str, Any] = {"conditions": OF_APPLIANCE, "yes_no": True}
    return Definition(f"hose.{code}", HOSES, kind.label, "", int(kind.hose), most=1, **table, **cited)


def factor_figures(code: str, kind: ApplianceKind, **cited: Any) -> Iterator[Definition]:
    """The last serves any greater number. Of the regulation's own table, only the first column is known to be right."""
    for count, value in enumerate(kind.factors, 1):
        more = "+" if count == len(kind.factors) else ""
        label = Text.same("{kind} × {count}{more}").format(kind=kind.label, count=count, more=more)
        about = cited or {"confirmed": count == 1}
        yield Definition(f"simultaneity.{code}.{count}", FACTORS, label, "", value, least=0.01, most=1, **about)


_LATER_KINDS = {code: kind for code, kind in APPLIANCE_KINDS.items() if not kind.in_gr_2003}

DEFINITIONS = (
    *(roughness_figure(code, each) for code, each in MATERIALS.items() if not each.in_gr_2003),
    *(zeta_figure(code, each, **OWN) for code, each in FITTING_TYPES.items() if not each.in_gr_2003),
    *(figure for code, kind in _LATER_KINDS.items() for figure in factor_figures(code, kind, **OWN)),
    *(hose_figure(code, kind, **OWN) for code, kind in _LATER_KINDS.items()),
    Definition(LARGEST_COOKER, FACTORS, Text("A cooker counts as commercial above"), "m³/h", 1.6, most=1000, **OWN),
    Definition(
        ALLOWED,
        _PIPEWORK,
        Text("The material may be used (1: yes, 0: no)"),
        "",
        None,
        most=1,
        source="",
        conditions=(*OF_PIPE, "room_use"),
        yes_no=True,
    ),
    Definition(
        BURIAL_DEPTH,
        _PIPEWORK,
        Text("Least depth of buried pipe"),
        "m",
        None,
        most=10,
        source="",
        conditions=OF_PIPEWORK,
    ),
    Definition(
        DOUBTFUL_DEPTH, _PIPEWORK, Text("With no least depth, the check is open under"), "m", 0.5, most=10, **OWN
    ),
)
