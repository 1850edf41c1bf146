"""Regulators and devices in the editor."""

import copy

import pytest
from django.utils.translation import override

from apps.editor.display import view_of
from apps.engine import StudyError, calculate, parse_study
from apps.engine.inputs import InputError
from apps.engine.rule_examples import under_rules
from apps.engine.rules import parse_rule_set
from apps.engine.typical_jobs import job_example
from apps.projects.draft_shape import storable
from tests.editor.test_edits import Editing
from tests.engine.studies import segment, study
from tests.rule_files import BANDS, rule_file


def typed(table, row, **cells):
    return [{"do": "type", "table": table, "row": row, "field": field, "text": text} for field, text in cells.items()]


def view(editing):
    with override("en"):
        return view_of(editing.study, "")


@pytest.fixture
def hotel():
    """1-2 at 300 mbar, then a regulator, and a filter in 2-3."""
    editing = Editing("flat-boiler")
    editing.do(
        {"do": "type", "field": "supply_mbar", "text": "300"},
        {"do": "add-row", "table": "regulators", "row": "r", "after": editing["2"]["id"]},
        *typed("regulators", "r", outlet_mbar="25", vent="ύπαιθρο", safety_shut_off="όχι"),
        {"do": "add-row", "table": "devices", "row": "d", "node": "2-3"},
        *typed("devices", "d", kind="φίλτρο", kv="12,5"),
    )
    return editing


def test_what_is_typed_is_stored_and_calculated(hotel):
    regulator = {"id": "r", "node": "2", "outlet_mbar": 25, "vent": "outdoors", "safety_shut_off": False}
    assert (hotel.network["regulators"], hotel["3"]["devices"]) == (
        [regulator],
        [{"id": "d", "kind": "filter", "kv": 12.5}],
    )
    shown = view(hotel)["network"]
    assert shown["devices"][0]["cells"]["dp_mbar"] == f"{0.7936 * (2.8 / 12.5) ** 2:.3f}"
    assert shown["regulators"][0]["cells"]["safety_shut_off"] == "no"
    missing = dict.fromkeys(("min_inlet_mbar", "max_inlet_mbar", "max_flow_m3h"), "missing")
    assert shown["regulators"][0]["marks"] == missing | {"safety_shut_off": "broken"}
    assert [row["limits"].split(". ")[1] for row in shown["segments"]] == [
        "Allowed drop: 15 mbar",
        "Allowed drop: 1.25 mbar",
    ]
    assert [plot["title"][-8:] for plot in shown["plots"]] == ["300 mbar", " 25 mbar"]


@pytest.mark.parametrize(
    "edits",
    [
        typed("devices", "d", segment="2"),
        typed("devices", "d", kv="9"),
        typed("regulators", "r", safety_shut_off=""),
        [{"do": "remove", "table": "devices", "rows": ["d"]}],
        [{"do": "remove", "table": "regulators", "rows": ["r"]}],
        [{"do": "paste", "table": "devices", "text": "Segment\tKind\tKv\n1-2\tSolenoid valve\t40\n3\tGauge\t"}],
    ],
)
def test_each_edit_is_undone_and_redone(hotel, edits):
    before = copy.deepcopy(hotel.study)
    hotel.do(*edits)
    after = copy.deepcopy(hotel.study)
    hotel.do({"do": "restore", "changes": hotel.outcome.undo})
    assert hotel.study == before != after
    hotel.do({"do": "restore", "changes": hotel.outcome.undo})
    assert hotel.study == after


def test_a_regulator_follows_its_node(hotel):
    hotel.type("2", "to", "R")
    drops = hotel.drops
    hotel.do({"do": "split", "row": hotel["3"]["id"], "new": "far"}, {"do": "copy-network", "new": "copy"})
    assert (hotel.network["regulators"][0]["node"], hotel.drops) == ("R", pytest.approx(drops))
    hotel.do({"do": "remove", "table": "segments", "rows": [hotel["R"]["id"]]})
    assert "regulators" not in hotel.network


@pytest.mark.parametrize(
    ("table", "row", "field", "text"),
    [("devices", "d", "kv", "0"), ("devices", "d", "kind", "pump"), ("regulators", "r", "outlet_mbar", "400")],
)
def test_a_fault_points_at_its_cell(hotel, table, row, field, text):
    hotel.do(*typed(table, row, **{field: text}))
    [remark] = view(hotel)["remarks"]
    assert (remark["table"], remark["row"], remark["field"]) == (table, row, field)
    assert view(hotel)["network"]["drawing"]


def test_a_finding_points_at_its_cell(hotel):
    hotel.do(*typed("devices", "d", kv=""))
    hotel.type("2", "length_m", "9000")
    places = {(each["table"], each["row"], each["field"]) for each in view(hotel)["remarks"]}
    assert places >= {
        ("devices", "d", "kv"),
        ("regulators", "r", "max_flow_m3h"),
        ("segments", hotel["2"]["id"], "size"),
    }
    assert {each["kind"] for each in view(hotel)["remarks"] if each["row"] == "d"} == {"missing"}
    assert calculate(parse_study(hotel.study)).verdict == "fail"


def test_a_device_cannot_go_to_a_segment_that_is_not_there(hotel):
    with pytest.raises(InputError, match="no segment “7-8”"):
        hotel.do(*typed("devices", "d", segment="7-8"))


@pytest.mark.parametrize("document", [study(network={"regulators": [5]}), study([segment("1", "2", devices="filter")])])
def test_a_draft_refuses_rows_that_are_not_records(document):
    with pytest.raises(StudyError):
        storable(document)


def test_a_limit_that_is_open_is_shown_as_not_known():
    gapped = parse_rule_set(
        rule_file({"drop-total": BANDS[:1], "velocity": [{"when": {"pipe": ["copper"]}, "value": 5}]})
    )
    rows = [segment("1", "2"), segment("2", "3", pipe="copper", size="22x1")]
    shown = view(Editing(document=under_rules(study(rows, network={"supply_mbar": 50}), gapped)))["network"]
    assert [row["limits"].partition(". ")[2] for row in shown["segments"]] == [
        "Allowed drop: limit not known. Greatest velocity: limit not known.",
        "Allowed drop: limit not known. Greatest velocity: 5 m/s.",
    ]
    assert shown["limits"]["state"] == "incomplete"
    assert "limit not known" in shown["paths"][0]["bars"][0]["text"]
    assert "unknown limit" in shown["figures"]["limit"]
    assert "Allowed drop" not in shown["plots"][0]["markup"]


def test_a_flow_far_below_its_power_is_shown_at_its_cell():
    document = study()
    document["networks"][0]["appliances"][0] |= {"power_kw": 24, "flow_m3h": 1.8}
    [remark] = [each for each in view(Editing(document=document))["remarks"] if "two thirds" in each["message"]]
    assert (remark["kind"], remark["table"], remark["field"]) == ("missing", "appliances", "flow_m3h")


def test_another_model_does_not_inherit_the_makers_flue_limit():
    editing = Editing(document=job_example("hotel"))
    before, boiler = copy.deepcopy(editing.study), editing.network["appliances"][0]
    editing.do(*typed("appliances", boiler["id"], name=boiler["name"].upper()))
    assert editing.network["appliances"][0]["placement"]["flue"]["max_length_m"] == 28
    editing.study = copy.deepcopy(before)
    editing.do(*typed("appliances", boiler["id"], name="Another"))
    [network] = calculate(parse_study(editing.study)).networks
    assert [each.rule for each in network.findings if each.severity == "open"] == ["flue-length"]
    editing.do({"do": "restore", "changes": editing.outcome.undo})
    assert editing.study == before
