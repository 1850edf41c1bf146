"""Small builders for the engine's tests."""

import json
from pathlib import Path

from apps.engine import StudyError, calculate, parse_study
from apps.engine.rules import GR_2003, label_of, parse_rule_set

DATA = Path(__file__).parents[1] / "data"
REGULATOR = {
    "min_inlet_mbar": 50,
    "max_inlet_mbar": 500,
    "max_flow_m3h": 40,
    "vent": "outdoors",
    "safety_shut_off": True,
}
"""Made-up ratings, with which a regulator leaves nothing open."""


def sample():
    return json.loads((DATA / "sample-building.json").read_bytes())


def segment(start, end, length=1, size="DN20", **more):
    row = {"from": start, "to": end, "length_m": length, "pipe": "steel-medium", "size": size, **more}
    return {key: value for key, value in row.items() if value is not None}


def appliance(node, flow=2.8, kind="boiler", **more):
    return {"node": node, "kind": kind, "flow_m3h": flow, **more}


def study(segments=None, appliances=None, network=None, **more):
    """One network from node "1"; by default a metre of pipe to a boiler."""
    rows = {
        "segments": segments or [segment("1", "2")],
        "appliances": [appliance("2")] if appliances is None else appliances,
    }
    return {
        "format": "aerio-study/1",
        "networks": [{"name": "Flat", "meter_node": "1", **rows, **(network or {})}],
        **more,
    }


def with_rules(document, values):
    """The study, carrying the shipped rule set with some values changed."""
    rules = GR_2003.to_dict()
    for key, value in values.items():
        rules["figures"][key]["value"] = value
    return {**document, "rules": label_of(parse_rule_set(rules)), "rule_set": rules}


def solved(document):
    return calculate(parse_study(document)).networks[0]


def found(network, rule):
    return [finding for finding in network.findings if finding.rule == rule]


def faults_of(document, read=parse_study):
    try:
        read(document)
    except StudyError as error:
        return error.faults
    return ()
