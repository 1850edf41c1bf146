"""Names such as {supply} in the designer's own text stand for the study's figures, so the text never goes stale."""

import re
from collections.abc import Iterable

from apps.engine import Result
from apps.engine.results import NetworkResult
from apps.engine.rules import regulation_of
from apps.engine.text import Text

from .blocks import Words, as_text, joined, number
from .naming import by_network, tags

_NAME = re.compile(r"\{([^{}\n]{1,40})\}")
FIGURES = {
    "address": Text("Address"),
    "regulation": Text("Regulation"),
    "properties": Text("Properties"),
    "supply": Text("Supply pressure"),
    "allowed_drop": Text("Allowed drop"),
    "worst_drop": Text("Worst path"),
    "peak_flow": Text("Peak flow"),
    "load": Text("Sum of connection values"),
    "meter": Text("Meter"),
    "meter_place": Text("Place of the meter"),
    "pipes": Text("Pipe"),
    "pipe_length": Text("Length"),
    "water_distance": Text("Least distance from water pipes"),
    "electric_distance": Text("Least distance from electric lines"),
    "sleeve_gap": Text("Gap between pipe and sleeve"),
    "appliances": Text("Appliances"),
    "tests": Text("Tests"),
    "extinguishers": Text("Dry-powder extinguishers in each room that uses gas"),
    "maintenance_months": Text("Months between checks"),
}


def unknown_names(text: str) -> list[str]:
    return [name for name in _NAME.findall(text) if name not in FIGURES]


def filled(text: str, values: dict[str, Text]) -> Text:
    """Only the listed names are replaced; the text is never used as a format string."""

    def written(language: str) -> str:
        return _NAME.sub(lambda found: getattr(values.get(found[1]), language, found[0]), text)

    return Text(written("en"), written("el"))


def values_of(result: Result, address: str, tests: Iterable[Text]) -> dict[str, Text]:
    """A figure that differs between networks is listed with the networks of each value."""
    study, networks = result.study, result.networks
    own = {id(each): _of_network(each) for each in networks}

    def listed(name: str) -> Text:
        found = by_network(result, lambda each: [own[id(each)][name]])
        if len(found) == 1:
            return next(iter(found))
        return joined([joined([value, " (", tags(where), ")"], "") for value, where in found.items()], " · ")

    load = sum(each.network.copies * sum(each.hydraulics.flows.connection_m3h) for each in networks)
    length = sum(network.copies * segment.length_m for network in study.networks for segment in network.segments)
    return {name: listed(name) for name in own[id(networks[0])]} | {
        "address": as_text(address or "?"),
        "regulation": regulation_of(study.rules_in_force),
        "properties": number(sum(network.copies for network in study.networks)),
        "load": _amount(load, "m³/h", 2),
        "pipe_length": _amount(length, "m", 1),
        "tests": joined(list(tests), " "),
        "maintenance_months": number(study.rules_in_force["maintenance_months"]),
    }


def _of_network(result: NetworkResult) -> dict[str, Text]:
    facts, network, catalogue = result.inspection.facts, result.network, result.catalogue
    pipes: list[Words] = [*dict.fromkeys(catalogue.pipe_labels[each.pipe] for each in network.segments)]
    kinds: list[Words] = [*dict.fromkeys(catalogue.kind_labels[each.kind] for each in network.appliances)]
    return {
        "supply": _amount(network.supply_mbar, "mbar"),
        "allowed_drop": _amount(result.known_limit_mbar, "mbar"),
        "worst_drop": _amount(result.worst_dp_mbar, "mbar", 3),
        "peak_flow": _amount(result.inspection.peak_m3h, "m³/h", 2),
        "meter": as_text(result.meter_size or "?"),
        "meter_place": as_text(facts.meter_place or "?"),
        "pipes": joined(pipes),
        "water_distance": _amount(facts.water_distance_cm, "cm"),
        "electric_distance": _amount(facts.electric_distance_cm, "cm"),
        "sleeve_gap": _amount(facts.sleeve_gap_mm, "mm"),
        "appliances": joined(kinds or ["–"]),
        "extinguishers": joined([_amount(facts.extinguishers, "×"), _amount(facts.extinguisher_kg, "kg")], " "),
    }


def _amount(value: float | None, unit: str, decimals: int | None = None) -> Text:
    return joined(["?" if value is None else number(value, decimals), unit], "\u00a0")
