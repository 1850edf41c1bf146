"""The rows of regulators and devices."""

from collections.abc import Iterator
from typing import Any

from apps.editor.edits.rows import Row, rows_of, segment_name
from apps.engine.hydraulics.drops import device_drops
from apps.engine.inputs import Path
from apps.engine.results import NetworkResult
from apps.engine.text import Language, format_number

from .rows import cells_of, end_cells, mark_ratings


def regulator_rows(network: Row, result: NetworkResult | None, language: Language) -> list[dict[str, Any]]:
    rows = [_row("regulators", row, language) for row in rows_of(network, "regulators")]
    if result:
        for end, (row, figures) in enumerate(zip(rows, result.regulators, strict=True), len(result.appliances)):
            row["cells"] |= end_cells(result, end, language)
            row["cells"]["peak_m3h"] = format_number(figures.flow_m3h, language, ".2f")
        mark_ratings({("regulators", index): row for index, row in enumerate(rows)}, result)
    return rows


def device_rows(network: Row, result: NetworkResult | None, language: Language) -> list[dict[str, Any]]:
    rows = dict(_devices(network, result, language))
    if result:
        mark_ratings(rows, result)
    return list(rows.values())


def _devices(network: Row, result: NetworkResult | None, language: Language) -> Iterator[tuple[Path, dict[str, Any]]]:
    for index, segment in enumerate(network["segments"]):
        for number, device in enumerate(rows_of(segment, "devices")):
            row = _row("devices", device, language)
            row["cells"]["segment"] = segment_name(segment)
            if result:
                figures, medium = result.segments[index], result.hydraulics.zone_of(index).medium
                drop = device_drops(medium, result.network.segments[index], figures.flow_m3h)[number]
                row["cells"]["peak_m3h"] = format_number(figures.flow_m3h, language, ".2f")
                row["cells"]["dp_mbar"] = "?" if drop is None else format_number(drop, language, ".3f")
            yield ("segments", index, "devices", number), row


def _row(table: str, row: Row, language: Language) -> dict[str, Any]:
    return {"id": row["id"], "cells": cells_of(table, row, language), "marks": {}}
