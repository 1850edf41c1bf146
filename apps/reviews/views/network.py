"""One network of the review page: its drawing and its two sheets, with what changed or is pinned marked."""

from typing import Any

from django.utils.safestring import mark_safe

from apps.drawing import draw, legend_svg, to_svg
from apps.engine.inputs import InputError
from apps.engine.results import NetworkResult
from apps.engine.standard_sheets import Cell, Row, Sheet, sheet_1, sheet_2
from apps.reviews.dossier import Dossier
from apps.reviews.places import Place, place_of
from apps.web.language import current_language

MOST_SEGMENTS = 500
"""The sheets of a larger network are left to the report, which has them in full."""


def network_view(dossier: Dossier, result: NetworkResult) -> dict[str, Any]:
    network, marks = result.network, dossier.marks(result.network.id)
    recalculated = result.name in dossier.frozen.other_figures
    view: dict[str, Any] = {"result": result, "place": place_of(network), **_drawing(result, marks, recalculated)}
    view |= {"submission": dossier.submission, "recalculated": recalculated}
    if recalculated:
        stored = next(each for each in dossier.frozen.stored if each["name"] == result.name)
        view["stored_segments"] = stored["segments"] if len(network.segments) <= MOST_SEGMENTS else []
    elif len(network.segments) <= MOST_SEGMENTS:
        first, second = sheet_1(result), sheet_2(dossier.result.study, result, used_only=True)
        places = [place_of(network, segment) for segment in network.segments]
        view["sheet_1"] = first
        view["blocks"] = [
            {"place": place, "mark": marks.get(place, ""), "rows": [_written(row) for row in block.rows]}
            for place, block in zip(places, first.blocks, strict=True)
        ]
        view |= {"sheet_2": second, "fittings": _rows(second)}
    return view


def _drawing(result: NetworkResult, marks: dict[Place, str], bare: bool) -> dict[str, Any]:
    language = current_language()
    halos = {place.segment_id: mark for place, mark in marks.items() if place.segment_id}
    try:
        drawing = draw(result.network, language, None if bare else result)
    except InputError as error:
        return {"undrawn": error.faults[0]}
    legend = legend_svg(language, used=drawing.used | set(halos.values()), columns=1)
    appliances = {place.appliance_id: mark for place, mark in marks.items() if place.appliance_id}
    halos |= appliances
    return {"drawing": mark_safe(to_svg(drawing, halos)), "legend": mark_safe(legend), "halos": halos}


def _rows(sheet: Sheet) -> list[list[dict[str, Any]]]:
    return [_written(row) for row in sheet.rows]


def _written(row: Row) -> list[dict[str, Any]]:
    language = current_language()
    return [{"words": cell.written(language), "classes": _classes(cell)} for cell in row]


def _classes(cell: Cell) -> str:
    return " ".join(name for name, applies in (("num", cell.is_number), ("broken", cell.broken)) if applies)
