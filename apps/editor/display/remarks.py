"""Faults and findings, each with the cell or field that a click on it goes to."""

from typing import Any

from django.utils.translation import gettext as _

from apps.editor.edits.cells import fields_of
from apps.editor.edits.fittings import candidates, fitting_names
from apps.editor.edits.rows import Row, segment_name, words
from apps.engine.findings import Finding
from apps.engine.inputs import Fault, Path, did_you_mean
from apps.engine.inputs.faults import excerpt, write_path
from apps.engine.inputs.reader import CHOOSE_FROM, UNKNOWN_CHOICE
from apps.engine.results import NetworkResult
from apps.engine.text import Language, Text
from apps.sheets.columns import Column

from .rows import RATINGS

_TABLES = ("segments", "appliances", "regulators")
_FACTS = ("installation", "placement", "rooms", "common-rooms")
_LACKS = ("missing", "no-size", "too-few")
_DOUBTED_CELLS = {
    "flow-below-power": "flow_m3h",
    "routing-indoor-pressure": "location",
    "routing-buried-indoors": "laying",
    "routing-buried-riser": "laying",
}


def of_fault(fault: Fault, study: Row, language: Language) -> dict[str, Any]:
    in_network = len(fault.path) > 1 and fault.path[0] == "networks"
    owner: Row = study["networks"][fault.path[1]] if in_network else study
    table, row, rest = _place(owner, fault.path[2:] if in_network else fault.path, in_network)
    field = "fittings" if rest[:1] == ("fittings",) else ".".join(step for step in rest if isinstance(step, str))
    column = fields_of(table).get(field)
    cause = _cause(fault, column, row or owner, rest, language)
    if fault.code == "too-few" and table == "segments":
        cause = _("Add the first segment: type it in the table, or draw it.")
    names = [_name(table, row) if row else "", column.label[language] if column else write_path(rest)]
    place = ", ".join(filter(None, names))
    return {
        "kind": "missing" if fault.code in _LACKS else "fault",
        "message": f"{place}: {cause}" if place else cause,
        "cause": cause,
        "advice": "",
        "table": table,
        "row": row["id"] if row else "",
        "field": field,
        "fix": _removal(fault, study) if fault.code == "unknown-field" else None,
    }


def of_finding(finding: Finding, network: Row, result: NetworkResult, language: Language) -> dict[str, Any]:
    path = finding.path
    if finding.rule.startswith("drop-") and finding.severity == "error" and path[0] != "segments":
        # The remedy lies in the segment with the greatest drop on the way there.
        way = result.path_to(path)
        mains = {index: result.segments[index].dp_branch_mbar == 0 for index in way}
        own = [index for index in way if finding.rule == "drop-total" or mains[index] == (finding.rule == "drop-mains")]
        path = ("segments", max(own or way, key=lambda index: result.segments[index].dp_mbar))
    table, row, rest = _place(network, path, in_network=True)
    usual = "size" if finding.rule == "velocity" or finding.rule.startswith("drop-") else ""
    if finding.rule == "pressure-low":
        usual = "min_mbar" if table == "appliances" else "min_inlet_mbar"
    # What a cell of this page would settle is asked for there, and not among the installation facts.
    is_blank = finding.severity == "open" and row and finding.rule in RATINGS and rest and rest[0] not in row
    if finding.severity == "open" and row and finding.rule in _DOUBTED_CELLS:
        usual, is_blank = _DOUBTED_CELLS[finding.rule], True
    return {
        "kind": "missing" if is_blank else finding.severity,
        "message": finding.message(language),
        "cause": finding.advice(language) if is_blank else "",
        "advice": finding.advice(language),
        "table": table if path else "",
        "row": row["id"] if row else "",
        "field": str(rest[0]) if rest else usual,
        "fix": None,
    }


def _place(owner: Row, path: Path, in_network: bool) -> tuple[str, Row | None, Path]:
    table, row, rest = "network" if in_network else "study", None, path
    if in_network and path and path[0] in _TABLES:
        table, row, rest = str(path[0]), owner[str(path[0])][path[1]] if len(path) > 1 else None, path[2:]
    if row and table == "segments" and len(rest) > 1 and rest[0] == "devices":
        table, row, rest = "devices", row["devices"][rest[1]] | {"segment": segment_name(row)}, rest[2:]
    return "facts" if rest and rest[0] in _FACTS else table, row, rest


def _name(table: str, row: Row) -> str:
    if table == "segments":
        return _("Segment %(name)s") % {"name": f"{excerpt(words(row, 'from'))}-{excerpt(words(row, 'to'))}"}
    if table == "devices":
        return _("Device in segment %(name)s") % {"name": excerpt(row["segment"])}
    if table == "regulators":
        return _("Regulator at node %(name)s") % {"name": excerpt(words(row, "node")) or "?"}
    return _("Appliance at node %(name)s") % {"name": excerpt(words(row, "node")) or "?"}


def _cause(fault: Fault, column: Column | None, row: Row, rest: Path, language: Language) -> str:
    """The file format's own hints name codes such as `tee-branch`. Here people type the words that they see."""
    if fault.code != "unknown-choice" or column is None:
        return fault.cause[language]
    if column.key == "fittings":
        typed, known = str(rest[-1]), fitting_names(language)
        close = [known[code] for code in candidates(typed)]
        hint = CHOOSE_FROM.format(choices=", ".join(close)) if close else did_you_mean(typed, known.values())
    else:
        typed = excerpt(row.get(column.key))
        hint = CHOOSE_FROM.format(choices=Text.join(list(column.choices.values())))
    return UNKNOWN_CHOICE.format(value=typed, hint=hint)[language]


def _removal(fault: Fault, study: Row) -> dict[str, Any] | None:
    """An edit that takes out a field which came by the API and has no cell."""
    at, value = [], study
    for step in fault.path:
        if isinstance(step, str) and step not in value:
            return None
        value = value[step]  # type: ignore[index]
        at.append(value.get("id") if isinstance(step, int) else step)
    on_a_row = all(isinstance(step, int) for step in fault.path[1::2]) and len(at) % 2 == 1 and all(at)
    return {"do": "restore", "changes": [{"at": at, "was": value}]} if on_a_row else None
