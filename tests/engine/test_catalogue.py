"""Materials, fittings and kinds: the shipped ones, and those that a rule set adds."""

import math
from dataclasses import replace

import pytest
from fluids import friction_factor

from apps.engine import parse_study, size
from apps.engine.catalogue import CATALOGUE, FLUE_TYPES, MATERIALS, SIZES, find_size
from apps.engine.inputs import InputError
from apps.engine.installation import flue_type_of
from apps.engine.rule_examples import under_rules
from apps.engine.rules import DEFINITIONS, GR_2003, parse_rule_set, rule_set_doubts
from apps.engine.standard_sheets import sheet_1, sheet_2
from apps.engine.study import Appliance
from tests.engine.studies import appliance, faults_of, found, segment, solved, study
from tests.rule_files import everything, rule_file

CITED = {"source": "made up", "standing": "own"}
PIPE = {"name": "Σωλήνας {x}", "roughness_mm": 0.1, "metal": True, **CITED}
PIPE["sizes"] = [{"nominal": 18, "outer_mm": 24, "wall_mm": 2}, {"nominal": 28, "outer_mm": 34, "wall_mm": 2}]


def under(document, tables=None, **added):
    return under_rules(document, parse_rule_set(rule_file(tables, **added)))


def states(document, rule):
    return [(finding.severity, finding.where) for finding in found(solved(document), rule)]


def test_the_shipped_rule_set_is_as_it_was_released():
    assert len(DEFINITIONS) == 117
    assert GR_2003.content_hash == "69441dfb5e9c5fbbfc967e594dff035e448c9db4ae0fb63a64d6bcb050d90a90"


@pytest.mark.parametrize(
    ("pipe", "typed", "bore"),
    [
        ("steel-medium", '5"', 129.7),
        ("steel-heavy", "dn 150", 154.3),
        ("stainless", "22×1,2", 19.6),
        ("stainless", "Φ108", 104),
        ("multilayer", "26", 20),
        ("pe", "Φ125", 102.2),
        ("pe", "160x14,6", 130.8),
    ],
)
def test_the_new_sizes(pipe, typed, bore):
    assert find_size(pipe, typed).bore_mm == pytest.approx(bore)


@pytest.mark.parametrize("pipe", [code for code, sizes in SIZES.items() if sizes])
def test_every_material_can_be_sized_at_the_example_prices(pipe):
    (sized,) = size(parse_study(study([segment("1", "2", 5, None, pipe=pipe)]))).study.networks
    assert sized.segments[0].size in SIZES[pipe]


def test_every_offered_flue_type_is_read():
    assert {"A1", "A3", "B11BS", "B23P", "B53", "C11", "C13x", "C93x"} <= set(FLUE_TYPES)
    assert [code for code in FLUE_TYPES if not flue_type_of(Appliance("1", "boiler", flue_type=code))] == []


@pytest.mark.parametrize("kind", ["storage-heater", "air-heater", "radiant-heater", "refrigerator", "dryer"])
def test_the_new_kinds_have_no_simultaneity(kind):
    document = study(appliances=[appliance("2", 0.5, kind)] * 7, simultaneity="table")
    assert solved(document).segments[0].flow_m3h == pytest.approx(3.5)


def test_large_cookers_and_commercial_kitchens_count_as_commercial():
    def peak(appliances, **more):
        network = solved(study(appliances=appliances, simultaneity="table", **more))
        return round(network.segments[0].flow_m3h, 2), len(found(network, "counts-as-commercial"))

    assert peak([appliance("2", 2.42, "cooker")] * 5) == (12.1, 5)
    assert peak([appliance("2", 1.6, "cooker")] * 5) == (round(8 * 0.294, 2), 0)
    heaters = [appliance("2", 1, "water-heater", placement={"room": "K"})] * 2
    assert peak(heaters, rooms=[{"name": "K", "use": "commercial-kitchen"}]) == (2, 2)
    assert peak(heaters, rooms=[{"name": "K", "use": "kitchen"}]) == (1.21, 0)


def test_what_a_rule_set_adds_is_calculated():
    pipes = [segment("1", "2", 4, "Φ25,5", pipe="flexi", fittings={"swivel": 2})]
    document = study(pipes, [appliance("2", 2, "dryer")] * 4, simultaneity="table")
    document = under_rules(document, parse_rule_set(everything()))
    result = solved(document)
    (got,) = result.segments
    velocity = 8 * 0.7 / 3600 / (math.pi / 4 * 0.02325**2)
    factor = friction_factor(velocity * 0.02325 / 14e-6, 0.2 / 23.25)
    assert (got.size, got.zeta) == ("25.5x1.125", 3)
    assert got.dp_mbar == pytest.approx((factor * 4 / 0.02325 + 3) * 0.7936 * velocity**2 / 200, rel=0.002)
    assert sheet_1(result).rows[0][1].value == "4 DRYER"
    assert sheet_2(parse_study(document), result, used_only=True).rows[0][1].value.en == "Swivel"
    assert found(result, "routing-material") == []
    assert {fault.path[-1] for fault in faults_of(study(pipes, [appliance("2", 2, "kiln")]))} == {
        "pipe",
        "swivel",
        "kind",
    }


def test_a_longer_column_replaces_the_shipped_one_even_in_a_full_copy():
    column = {"cooker": {"factors": [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4], **CITED}}
    document = study(appliances=[appliance("2", 1, "cooker")] * 9, simultaneity="table")
    result = solved(under(document, figures=GR_2003.to_dict()["figures"], simultaneity=column))
    assert result.segments[0].flow_m3h == pytest.approx(3.6)
    assert [each for each in found(result, "unconfirmed") if "Simultaneity" in each.message()] == []


def test_an_added_material_is_sized_at_the_studys_prices():
    document = study([segment("1", "2", 30, None, pipe="own")], prices={"own": {"24x2": 1, "34x2": 2}})
    assert size(parse_study(under(document, materials={"own": PIPE}))).study.networks[0].segments[0].size == "34x2"


@pytest.mark.parametrize(
    ("part", "code", "record"),
    [
        ("materials", "copper", PIPE),
        ("materials", "custom", PIPE),
        *(
            ("fittings", code, {"name": "x", "zeta": 0, **CITED})
            for code in ("elbow", "pipe", "meter-connection-large")
        ),
        *(("kinds", code, {"name": "x", **CITED}) for code in ("boiler", "length")),
    ],
)
def test_a_code_of_the_first_release_cannot_be_redefined(part, code, record):
    with pytest.raises(InputError) as refused:
        parse_rule_set(rule_file(**{part: {code: record}}))
    assert [(fault.code, fault.path) for fault in refused.value.faults] == [("code-taken", (part, code))]


def test_a_stored_material_outlives_a_shipped_one_of_its_code(monkeypatch):
    document = under(study([segment("1", "2", 5, "24x2", pipe="own")]), materials={"own": PIPE})
    before = solved(document)
    monkeypatch.setitem(CATALOGUE.materials, "own", replace(MATERIALS["stainless"]))
    after = solved(document)
    assert after.segments == before.segments
    assert (states(document, "routing-material-replaced"), found(before, "routing-material-replaced")) == (
        [("warning", "")],
        [],
    )
    assert [each.code for each in rule_set_doubts(parse_study(document).rule_set)] == ["replaces-shipped"]


def test_a_studys_own_roughness():
    own = solved(study([segment("1", "2", 9)], pipe_roughness_mm={"steel-medium": "0,5"}))
    alike = segment("1", "2", 9, None, pipe="custom", bore_mm=21.7, roughness_mm=0.5)
    assert own.worst_dp_mbar == pytest.approx(solved(study([alike])).worst_dp_mbar)
    rough = study([segment("1", "2", 25, None)], pipe_roughness_mm={"steel-medium": 2})
    assert solved(size(parse_study(rough)).study.to_dict()).hydraulics_ok
    assert faults_of(study(pipe_roughness_mm={"custom": 1}))[0].path == ("pipe_roughness_mm", "custom")


@pytest.mark.parametrize(("pipe", "name"), [("stainless", "22x1.2"), ("multilayer", "26x3")])
def test_a_later_material_is_open_until_a_rule_set_allows_it(pipe, name):
    document = study([segment("1", "2", 1, name, pipe=pipe)])
    assert states(document, "routing-material") == [("open", "1-2")]
    for value, expected in ((1, []), (0, [("error", "1-2")])):
        rows = [{"when": {"pipe": [pipe]}, "value": value}]
        assert states(under(document, {"material.allowed": rows}), "routing-material") == expected


@pytest.mark.parametrize(
    ("more", "room", "expected"),
    [
        ({"rooms": ["Hall"]}, None, []),
        ({"location": "outdoors"}, None, []),
        ({"pipe": "steel-medium", "size": "DN20"}, None, []),
        ({"rooms": ["Hall", "Garage"]}, None, ["error"]),
        ({"rooms": ["Hall"]}, "Garage", ["error"]),
        ({"location": "outdoors"}, "Garage", ["error"]),
        ({}, None, ["open"]),
        ({}, "Hall", ["open"]),
        ({"rooms": ["Nowhere"]}, None, ["open"]),
    ],
)
def test_a_material_forbidden_in_a_kind_of_room(more, room, expected):
    pipes = [segment("1", "2", 1, "22x1", pipe="copper") | more]
    rooms = [{"name": "Hall", "use": "other"}, {"name": "Garage", "use": "garage"}]
    document = study(pipes, [appliance("2", placement={"room": room})], rooms=rooms)
    rows = [{"when": {"pipe": ["copper"], "room_use": ["garage"]}, "value": 0}, {"value": 1}]
    assert [state for state, _ in states(under(document, {"material.allowed": rows}), "routing-material")] == expected
    assert states(document, "routing-material") == []


@pytest.mark.parametrize(("laying", "expected"), [("visible", []), ("embedded", ["error"]), (None, ["open"])])
def test_where_an_added_material_may_be_laid(laying, expected):
    document = study([segment("1", "2", 1, "24x2", pipe="own", laying=laying)])
    document = under(document, materials={"own": PIPE | {"layings": ["visible"]}})
    assert [state for state, _ in states(document, "routing-laying")] == expected


def test_buried_pipe_has_a_depth_and_a_tape():
    def buried(**facts):
        return study([segment("1", "2", 5, "32x3", pipe="pe", laying="buried")], installation=facts)

    (lacking,) = found(solved(buried()), "routing")
    assert "warning tape" in lacking.message()
    assert "depth" in lacking.message()
    assert states(buried(warning_tape=False), "routing-tape") == [("error", "")]
    assert states(buried(burial_depth_m=0.5), "routing-depth-unchecked") == [("warning", "")]
    for depth, expected in ((0.6, []), (0.59, [("error", "")])):
        document = under(buried(burial_depth_m=depth), {"burial.depth": [{"value": 0.6}]})
        assert states(document, "routing-depth") + states(document, "routing-depth-unchecked") == expected


def test_joints_that_a_material_cannot_have_are_refused():
    pipes = [segment("1", "2", 1, "22x1", pipe="copper", joints="threaded")]
    faults = faults_of(study(pipes, installation={"joints": "threaded", "joints_by_pipe": {"pe": "brazed"}}))
    assert [(fault.code, fault.path[-1]) for fault in faults] == [("other-joints", "pe"), ("other-joints", "joints")]
