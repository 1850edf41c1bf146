"""What stays the same on the page from edit to edit: columns, choices and the pen's grid."""

from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.drawing.geometry import AXES, COS, GRID, drawn_length
from apps.drawing.svg import PEN
from apps.editor.edits.cells import fields_of
from apps.editor.edits.fittings import fitting_names
from apps.editor.edits.in_use import current_catalogue
from apps.editor.edits.rows import MOST_ROWS
from apps.editor.edits.starters import TEMPLATES
from apps.engine.inputs import write_number
from apps.engine.routes import DIRECTIONS
from apps.engine.text import Language
from apps.projects.models import Project
from apps.web.language import current_language

from .options import options_for

_PEN_LENGTHS_M = (0.2, *(half / 2 for half in range(1, 11)), 6, 7, 8, 10, 12, 15, 20, 25, 30)
_ARROWS = {"east": "↘", "west": "↖", "north": "↗", "south": "↙", "up": "↑", "down": "↓"}


@dataclass(frozen=True)
class Heading:
    field: str
    label: str
    short: str = ""
    unit: str = ""
    numeric: bool = False
    typed: bool = True
    extra: bool = False
    """Shown only with all columns."""
    offers: str = ""
    """ "choice" opens its list on a click, and "hint" only on typing."""
    help: str = ""
    example: str = ""


def page_parts(user: User, project: Project, read_only: bool) -> dict[str, Any]:
    language = current_language()
    options = options_for(user, language)
    setup = {
        "url": reverse("editor:edits", args=[project.pk]),
        "storage": f"aerio-edits:{user.pk}:{project.pk}:",
        "readOnly": read_only,
        "options": options,
        "axes": AXES,
        "directions": {name: words[language] for name, words in DIRECTIONS.items()},
        "ticks": [(drawn_length(metres), write_number(metres, language)) for metres in _PEN_LENGTHS_M],
        "words": {
            "newRow": _("new row"),
            "proposed": _("Proposed from the route and the shape. Type over it to overrule it."),
            "failed": _("The server could not make this edit."),
        },
    }
    study, catalogue = fields_of("study"), current_catalogue()
    return {
        "setup": setup,
        "columns": {
            "segments": _segment_columns(language),
            "appliances": _appliance_columns(language),
            "regulators": _regulator_columns(language),
            "devices": _device_columns(language),
        },
        "network_fields": fields_of("network"),
        "study_fields": study,
        "gas_fields": [study["gas.density_kg_m3"], study["gas.viscosity_m2_s"]],
        "composition_fields": [
            (each, each.aliases[language == "el"]) for key, each in study.items() if "composition" in key
        ],
        "zeta_fields": [(study[f"fitting_zeta.{code}"], label) for code, label in catalogue.fitting_labels.items()],
        "roughness_fields": [
            (study[f"pipe_roughness_mm.{code}"], each.label) for code, each in catalogue.materials.items() if each.sizes
        ],
        "fittings": [(code, catalogue.fitting_labels[code], name) for code, name in fitting_names(language).items()],
        "templates": TEMPLATES,
        "directions": [(name, _ARROWS[name], words) for name, words in DIRECTIONS.items()],
        "pen_appliances": options["typical"],
        "grid": {"width": f"{2 * GRID * COS:.4f}", "half": f"{GRID * COS:.4f}", "height": f"{GRID:g}"},
        "pen": mark_safe(PEN),
        "most_rows": str(MOST_ROWS),
    }


def _typed(table: str, field: str, language: Language, **more: Any) -> Heading:
    column = fields_of(table)[field]
    return Heading(field, column.label[language], unit=column.unit, numeric=column.kind == "number", **more)


def _figure(field: str, label: str, short: str, unit: str = "") -> Heading:
    return Heading(field, label, short, unit, numeric=True, typed=False)


def _segment_columns(language: Language) -> list[Heading]:
    def typed(field: str, **more: Any) -> Heading:
        return _typed("segments", field, language, **more)

    route = _("Optional. Such as “2 m east, 1.5 m up”, or for short “2e 1.5u”. It gives the length, rise and elbows.")
    return [
        typed("from", offers="hint", help=_("Type another node to move the segment, with all that it feeds.")),
        typed("to", help=_("A new name renames the node everywhere.")),
        typed("route", help=route, example=_("2 east, 1.5 up")),
        typed("length_m"),
        typed("rise_m", short="ΔH", help=_("Upward is positive.")),
        typed("pipe", offers="choice"),
        typed(
            "size",
            short=_("Size"),
            offers="choice",
            help=_("+ and − go one size up or down. With “auto”, the cheapest size that passes follows each edit."),
        ),
        typed("fittings", help=_("Such as “2 elbows, ball valve”. Alt+F opens the whole list.")),
        typed("zeta", short="+ζ", extra=True),
        typed("bore_mm", short="d", extra=True, help=_("For existing pipework only.")),
        typed("roughness_mm", short="k", extra=True, help=_("For existing pipework only.")),
        typed("laying", extra=True, offers="choice"),
        typed("location", extra=True, offers="choice", help=_("A rule set may limit the pressure indoors.")),
        typed("joints", extra=True, offers="choice", help=_("Left blank, the usual joints of its material.")),
        typed("rooms", short=_("Rooms"), extra=True, help=_("Their names, with a semicolon between them.")),
        typed("sleeves", short=_("Sleeves"), extra=True),
        typed("riser", short=_("Riser"), extra=True, offers="choice"),
        typed(
            "locked", short=_("Locked"), extra=True, offers="choice", help=_("Automatic sizing keeps a locked size.")
        ),
        _figure("zeta_sum", _("Sum of the loss coefficients"), "Σζ"),
        _figure("flow_m3h", _("Peak flow"), "Q", "m³/h"),
        _figure("velocity_ms", _("Velocity"), "u", "m/s"),
        _figure("dp_mbar", _("Pressure drop of the segment"), "Δp", "mbar"),
        _figure("dp_from_meter_mbar", _("Pressure drop from the meter, or from the last regulator"), "ΣΔp", "mbar"),
    ]


def _appliance_columns(language: Language) -> list[Heading]:
    def typed(field: str, **more: Any) -> Heading:
        return _typed("appliances", field, language, **more)

    return [
        typed("node", offers="hint"),
        typed("kind", offers="choice", help=_("Alt+↓ lists your firm's appliances and typical ones.")),
        typed("power_kw"),
        typed("flow_m3h", help=_("Left blank, it is estimated from the power.")),
        typed("flue_type", offers="choice"),
        typed("name"),
        typed(
            "min_mbar", short="p min", help=_("From its rating plate. Left blank, it is taken for a 20 mbar appliance.")
        ),
        typed(
            "max_mbar", short="p max", help=_("From its rating plate. Left blank, it is taken for a 20 mbar appliance.")
        ),
        *_end_figures(),
    ]


def _end_figures() -> list[Heading]:
    return [
        _figure("dp_mbar", _("Pressure drop from the meter, or from the last regulator"), "ΣΔp", "mbar"),
        _figure("pressure_mbar", _("Pressure that arrives"), "p", "mbar"),
    ]


def _regulator_columns(language: Language) -> list[Heading]:
    def typed(field: str, **more: Any) -> Heading:
        return _typed("regulators", field, language, **more)

    return [
        typed(
            "node", offers="hint", help=_("What leaves this node, and any appliance on it, gets the outlet pressure.")
        ),
        typed("outlet_mbar"),
        typed("min_inlet_mbar", short=_("Inlet, min")),
        typed("max_inlet_mbar", short=_("Inlet, max")),
        typed("max_flow_m3h", short="Q max"),
        typed("vent", offers="choice"),
        typed("safety_shut_off", offers="choice"),
        typed("name", offers="choice"),
        _figure("peak_m3h", _("Peak flow"), "Q", "m³/h"),
        *_end_figures(),
    ]


def _device_columns(language: Language) -> list[Heading]:
    def typed(field: str, **more: Any) -> Heading:
        return _typed("devices", field, language, **more)

    point = _(
        "In place of Kv: one point of the maker's curve, with the density of the air (1.24) or gas that it is for."
    )
    return [
        typed("segment", offers="hint", help=_("Such as “2-3”, or the node at which it ends.")),
        typed("kind", offers="choice"),
        typed("kv"),
        typed("rated_flow_m3h", short=_("Curve: Q"), help=point),
        typed("rated_dp_mbar", short=_("Curve: Δp"), help=point),
        typed("rated_density_kg_m3", short=_("Curve: ρ"), help=point),
        typed("max_flow_m3h", short="Q max"),
        typed("max_mbar", short="p max"),
        typed("name"),
        _figure("peak_m3h", _("Peak flow"), "Q", "m³/h"),
        _figure("dp_mbar", _("Pressure drop of the device"), "Δp", "mbar"),
    ]
