"""The pressure tests that the description lays down."""

from collections.abc import Iterator

from apps.engine import Result, Study
from apps.engine.hydraulics.unsized import ZoneResult
from apps.engine.inputs.records import description_of
from apps.engine.pressure_tests import procedure_at
from apps.engine.results import NetworkResult
from apps.engine.rules import Procedure, Stage
from apps.engine.study.cases import case_of
from apps.engine.text import Text

from . import phrases
from .blocks import Block, Cell, Column, Note, Row, Table, joined, number
from .hydraulic_checks import IN_ZONE
from .naming import by_network, tags
from .narration import Narrator

AT_SUPPLY = Text("Pipes at {supply} mbar{networks}. Source: {source}")
FIELDS = Stage.__struct_fields__
COLUMNS = (
    Column("", 24),
    *(Column(about.label, 16, "num", about.unit) for about in (description_of(Stage, name) for name in FIELDS)),
)


def procedure_table(result: Result) -> Iterator[Block]:
    """A table, so that the figures stay when the designer rewrites the section."""
    used = by_network(
        result, lambda each: ((zone.supply_mbar, found) for zone, found in _procedures(result.study, each) if found)
    )
    rows: list[Row] = []
    for (supply, procedure), where in used.items():
        networks = joined([" (", tags(where), ")"], "") if len(where) < len(result.networks) else ""
        title = AT_SUPPLY.format(supply=supply, networks=networks, source=procedure.source)
        rows.append([Cell(title, "group", span=len(COLUMNS))])
        for stage in ("strength", "tightness"):
            values = (getattr(getattr(procedure, stage), name) for name in FIELDS)
            label = description_of(Procedure, stage).label
            rows.append([label, *("–" if value is None else number(value) for value in values)])
    if rows:
        yield Table(COLUMNS, rows)


def missing_procedures(result: Result) -> Iterator[Block]:
    def missing(network: NetworkResult) -> list[Text]:
        zones = (zone for zone, found in _procedures(result.study, network) if not found)
        return [phrases.NO_PROCEDURE.format(supply=zone.supply_mbar) for zone in zones]

    if sentences := Narrator(result).tell(missing):
        yield Note("open", joined(sentences, " "))


def _procedures(study: Study, network: NetworkResult) -> Iterator[tuple[ZoneResult, Procedure | None]]:
    for zone in (each for each in network.zones if each.zone.segments):
        case = {**case_of(study, network.network, zone.supply_mbar), "pipe_volume_l": zone.pipe_volume_m3 * 1000}
        yield zone, procedure_at(study.rules_in_force, zone.supply_mbar, case)


def procedure_sentences(study: Study, network: NetworkResult) -> Iterator[Text]:
    for zone, found in _procedures(study, network):
        if found:
            strength, tightness = _stage(found.strength), _stage(found.tightness)
            sentences = [phrases.STRENGTH.format(stage=strength), phrases.TIGHTNESS.format(stage=tightness)]
            if network.regulators:
                demand = joined(sentences, " ")
                sentences = [IN_ZONE.format(supply=zone.supply_mbar, node=zone.zone.node, demand=demand)]
            yield from sentences


def _stage(stage: Stage) -> Text:
    return phrases.STAGE.format(
        pressure=stage.pressure_mbar,
        settling=stage.settling_min,
        duration=stage.duration_min,
        drop=phrases.ALLOWED_DROP.format(drop=stage.allowed_drop_mbar) if stage.allowed_drop_mbar else "",
        gauge=phrases.GAUGE.format(resolution=stage.resolution_mbar) if stage.resolution_mbar else "",
    )
