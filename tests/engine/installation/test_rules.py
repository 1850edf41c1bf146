"""Each installation rule on both sides of its limit. The limits are written out here, apart from the rule set."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from apps.engine import StudyError, calculate, parse_study
from apps.engine.installation import support_spacing_m
from apps.engine.rules import GR_2003, Figure, label_of
from apps.engine.sample import complete_sample_building, sample_building
from tests.engine.studies import with_rules

TERMINAL_M = {"A": 2.5, "B": 2.5, "C": 0.5, "D": 0.4, "E": 0.5, "F": 1.0, "G": 0.3}
TERMINAL_M |= {"H": 0.3, "I": 1.0, "L": 2.0, "M": 2.5, "N": 1.0, "O": 8.0}
FACTS = {
    "meter_dry": True, "meter_ventilated": True, "meter_accessible": True, "meter_hot": False,
    "meter_in_stairwell": False, "meter_blocks_escape": False, "meter_among_flammables": False, "meter_cabinet_min": 30,
    "ce_marked": True, "rating_plates": True, "water_distance_cm": 5, "electric_distance_cm": 10, "earthed": True,
    "embedded": True, "embedded_in_wet_rooms": False, "corrosion_protected": True, "painted_yellow": True,
    "crosses_walls": True, "sleeved": True, "joints_in_sleeves": False, "sleeve_gap_mm": 3,
    "supports_fire_resistant": True, "support_spacing_m": 2.25, "extinguishers": 2, "extinguisher_kg": 6,
}  # fmt: skip
PLACEMENT = {"location": "indoors", "vent_cm2": 150, "connection": "hose", "hose_m": 1.5, "terminal_m": TERMINAL_M}
TRENCH, NO_DEPTH_RULE = {"burial_depth_m": 0.6, "warning_tape": True}, ("routing-depth-unchecked", "warning")
FLUE = {"system": "maker", "outlet": "wall", "length_m": 4, "max_length_m": 4, "condensing": False}
PLACEMENT |= {"room": "Utility", "flue": FLUE}
BURIED = {"laying": "buried", "devices": [{"kind": "insulating-joint"}]}
SMALL_HOUSE = {"meter_in_stairwell": True, "dwelling": True, "building_height_m": 4, "building_area_m2": 200}


def house(facts=None, placement=None, appliance=None, segment=None):
    """One boiler, with every fact exactly at its limit."""
    pipe = {"length_m": 0.1, "pipe": "steel-medium", "size": "DN32", "fittings": {"ball-valve": 1}} | (segment or {})
    boiler = {"node": "3", "kind": "boiler", "power_kw": 28, "flow_m3h": 2.8, "flue_type": "C12"} | (appliance or {})
    network = {
        "name": "House",
        "meter_node": "1",
        "segments": [{"from": "1", "to": "2", **pipe}, {"from": "2", "to": "3", **pipe}],
        "appliances": [boiler | {"placement": PLACEMENT | (placement or {})}],
        "rooms": [] if (placement or {}).get("location") == "outdoors" else [{"name": "Utility", "use": "utility"}],
    }
    return {"format": "aerio-study/1", "installation": FACTS | (facts or {}), "networks": [network]}


def result_of(document):
    return calculate(parse_study(document)).networks[0]


def found(document):
    return {(finding.rule, finding.severity) for finding in result_of(document).findings}


def test_a_house_at_every_limit_passes():
    assert found(house()) == set()
    assert found(house(SMALL_HOUSE)) == set()


@pytest.mark.parametrize(
    ("facts", "rule"),
    [
        ({"meter_valve": False}, "valves-meter"),
        ({"appliance_valves": False}, "valves-appliance"),
        ({"meter_dry": False}, "meter-dry"),
        ({"meter_ventilated": False}, "meter-ventilated"),
        ({"meter_accessible": False}, "meter-accessible"),
        ({"meter_hot": True}, "meter-heat"),
        (SMALL_HOUSE | {"dwelling": False}, "meter-stairwell"),
        (SMALL_HOUSE | {"building_height_m": 4.01}, "meter-stairwell-height"),
        (SMALL_HOUSE | {"building_area_m2": 200.1}, "meter-stairwell-area"),
        ({"meter_blocks_escape": True}, "meter-escape"),
        ({"meter_among_flammables": True}, "meter-flammables"),
        ({"meter_size": "G1.6"}, "meter-size"),
        ({"ce_marked": False}, "appliance-ce"),
        ({"rating_plates": False}, "appliance-plate"),
        ({"water_distance_cm": 4.9}, "routing-water"),
        ({"near_water": False, "water_distance_cm": 0}, "routing-water"),
        ({"electric_distance_cm": 9.9}, "routing-electric"),
        ({"earthed": False}, "routing-earthed"),
        ({"embedded_in_wet_rooms": True}, "routing-wet-rooms"),
        ({"embedded": False, "embedded_in_wet_rooms": True}, "routing-wet-rooms"),
        ({"corrosion_protected": False}, "routing-corrosion"),
        ({"painted_yellow": False}, "routing-yellow"),
        ({"sleeved": False}, "sleeves-present"),
        ({"joints_in_sleeves": True}, "sleeves-joint"),
        ({"sleeve_gap_mm": 2.9}, "sleeves-gap"),
        ({"supports_fire_resistant": False}, "supports-fire"),
        ({"extinguishers": 1}, "fire-extinguishers"),
        ({"extinguisher_kg": 5.9}, "fire-charge"),
    ],
)
def test_a_fact_past_its_limit_breaks_its_rule_alone(facts, rule):
    result = result_of(house(facts))
    assert [(each.rule, each.severity) for each in result.findings] == [(rule, "error")]
    assert result.hydraulics_ok
    assert result.findings[0].message("el") != result.findings[0].message("en")
    assert result.findings[0].advice("el")


@pytest.mark.parametrize("fact", [*FACTS, *SMALL_HOUSE])
def test_a_fact_left_out_is_open(fact):
    assert result_of(house(SMALL_HOUSE | {fact: None})).verdict == "incomplete"


@pytest.mark.parametrize("fact", [fact for fact in PLACEMENT if fact != "location"])
def test_a_placement_left_out_is_open(fact):
    left_out = {fact: None} | ({"hose_m": None} if fact == "connection" else {})
    assert result_of(house(placement=left_out)).verdict == "incomplete"


def test_the_cabinet_is_only_advised():
    assert found(house({"meter_cabinet_min": 29})) == {("meter-cabinet", "warning")}


@pytest.mark.parametrize(
    ("capacity", "size", "next_size"),
    [
        (2.5, "G1.6", "G2.5"), (4, "G2.5", "G4"), (6, "G4", "G6"), (10, "G6", "G10"), (16, "G10", "G16"),
        (25, "G16", "G25"), (40, "G25", "G40"), (65, "G40", "G65"), (100, "G65", "G100"), (160, "G100", None),
    ],
)  # fmt: skip
def test_the_smallest_meter_that_carries_the_peak_is_proposed(capacity, size, next_size):
    assert result_of(house(appliance={"flow_m3h": capacity})).meter_size == size
    assert result_of(house(appliance={"flow_m3h": capacity + 0.01})).meter_size == next_size


def test_a_flow_beyond_every_listed_meter_needs_the_meters_own_figure():
    def outcome(capacity):
        findings = found(house({"meter_capacity_m3h": capacity}, appliance={"flow_m3h": 200}))
        return {each for each in findings if each[0].startswith("meter")}

    assert [outcome(each) for each in (None, 199, 200)] == [{("meter", "open")}, {("meter-size", "error")}, set()]


@pytest.mark.parametrize("flue_type", ["C12", "c 12", "C12x", "C12Χ", "C₁₂", "C12(x)"])
def test_c12_has_at_most_28_kw_however_it_is_typed(flue_type):
    assert found(house(appliance={"flue_type": flue_type})) == set()
    assert found(house(appliance={"flue_type": flue_type, "power_kw": 28.1})) == {("appliance-power", "error")}


@pytest.mark.parametrize("appliance", [{"power_kw": None}, {"flue_type": None}, {"flue_type": "C12/C32"}])
def test_an_unknown_power_or_type_is_open(appliance):
    assert found(house(appliance=appliance)) == {("appliance-data", "open")}


@pytest.mark.parametrize(
    ("flue_type", "location", "broken"),
    [("C12", "indoors", True), ("C13", "indoors", True), ("C12x", "indoors", False), ("C12", "outdoors", False)],
)
def test_the_vent(flue_type, location, broken):
    small = house(placement={"location": location, "vent_cm2": 149}, appliance={"flue_type": flue_type})
    assert (("ventilation-vent", "error") in found(small)) == broken


def test_hoses():
    assert found(house(placement={"hose_m": 1.51})) == {("hose-length", "error")}
    assert found(house(appliance={"kind": "cooker", "power_kw": 11, "flow_m3h": 1.2})) == set()
    for kind in ("water-heater", "space-heater", "commercial"):
        assert found(house(appliance={"kind": kind})) == {("hose-kind", "error")}
        assert found(house(appliance={"kind": kind}, placement={"connection": "rigid", "hose_m": None})) == set()


@pytest.mark.parametrize(("letter", "least"), TERMINAL_M.items())
def test_each_terminal_distance(letter, least):
    (finding,) = result_of(house(placement={"terminal_m": TERMINAL_M | {letter: least - 0.01}})).findings
    assert (finding.rule, finding.severity, finding.where) == (f"flue-terminal-{letter}", "error", "3")
    assert (finding.value, finding.limit) == (least - 0.01, least)
    without = {"terminal_m": TERMINAL_M | {letter: None}}
    assert found(house(placement=without)) == {("flue", "open")}
    if letter != "L":
        assert found(house(placement=without | {"terminal_absent": [letter]})) == set()


@pytest.mark.parametrize("placement", [{"terminal_absent": ["L"]}, {"terminal_m": {"A": -1}}, {"hose_m": "long"}])
def test_an_impossible_placement_is_refused_by_place(placement):
    with pytest.raises(StudyError, match=r"House.*node 3, placement\."):
        parse_study(house(placement=placement))


def test_valves_that_are_not_listed_are_open_and_not_broken():
    for fittings in ({}, {"elbow": 2}, {"fire-valve": 1}, {"ball-valve": 0}):
        assert found(house(segment={"fittings": fittings})) == {("valves", "open")}
    declared = house({"meter_valve": True, "appliance_valves": True}, segment={"fittings": {}})
    assert found(declared) == {("valves-not-counted", "warning")}


def test_the_meters_valve_is_not_the_appliances_too():
    document = house()
    first, last = document["networks"][0]["segments"]
    last["fittings"] = {}
    assert found(document) == {("valves", "open")}
    first["fittings"] = {"ball-valve": 2}
    assert found(document) == set()


def test_a_valve_that_two_appliances_share_is_neithers():
    document = house(appliance={"power_kw": 24})
    document["networks"][0]["appliances"] *= 2
    assert found(document) == {("valves", "open")}


@pytest.mark.parametrize(
    ("laying", "stated", "expected"),
    [
        ("buried", None, set()),
        (None, True, set()),
        (None, None, {("routing", "open")}),
        (None, False, {("routing-pe", "error")}),
        ("visible", True, {("routing-pe", "error")}),
        ("embedded", None, {("routing-pe", "error")}),
    ],
)
def test_pe_is_only_buried(laying, stated, expected):
    pipe = {"pipe": "pe", "size": "32x3", "laying": laying}
    findings = found(house({"pe_buried": stated, **TRENCH}, {"location": "outdoors"}, segment=pipe))
    assert findings - {("unconfirmed", "warning"), NO_DEPTH_RULE} == expected


def test_a_pipe_above_80_mm_needs_the_wider_gap():
    assert found(house(segment={"size": "DN65"})) == set()
    assert found(house(segment={"size": "DN80"})) == {("sleeves", "open")}
    assert found(house({"large_sleeve_gap_mm": 13}, segment={"size": "DN80"})) == set()
    assert found(house({"large_sleeve_gap_mm": 12.9}, segment={"size": "DN80"})) == {("sleeves-large-gap", "error")}


@pytest.mark.parametrize(("size", "most"), [("DN10", 2.25), ("DN32", 3.75), ("DN50", 3.75)])
def test_the_distance_between_supports(size, most):
    def spaced(metres):
        return found(
            house({"support_spacing_m": metres}, appliance={"flow_m3h": 1, "power_kw": 8}, segment={"size": size})
        )

    assert (spaced(most), spaced(most + 0.01)) == (set(), {("supports-spacing", "error")})


def test_an_interpolated_spacing_is_unconfirmed_only_where_it_decides():
    assert found(house(segment={"size": "DN20"})) == set()
    assert found(house({"support_spacing_by_dn": {"20": 2.5}}, segment={"size": "DN20"})) == {
        ("unconfirmed", "warning")
    }


def test_what_does_not_apply_is_not_asked():
    plain = {"near_water": False, "water_distance_cm": None, "embedded": False, "crosses_walls": False}
    inspection = result_of(house(plain, {"location": "outdoors", "connection": "rigid", "hose_m": None})).inspection
    assert not {"water_distance_cm", "corrosion_protected", "sleeve_gap_mm", "dwelling", "pe_buried", "meter_valve"} & {
        *inspection.of_network.asked
    }
    assert inspection.of_appliances[0].asked == [
        "room", "location", "connection", "flue.system", "flue.length_m", "flue.max_length_m", "flue.bore_mm",
        "flue.outlet", "flue.condensing", "terminal_m",
    ]  # fmt: skip


def test_a_networks_own_fact_replaces_the_studys():
    document = house({"meter_dry": False, "support_spacing_by_dn": {"32": 3}})
    document["networks"][0]["installation"] = {"meter_dry": True, "earthed": False, "support_spacing_m": 1.5}
    assert found(document) == {("routing-earthed", "error")}
    study = parse_study(document)
    assert support_spacing_m(study, study.networks[0], 32) == 1.5


def test_a_limit_comes_from_the_rule_set():
    rules = replace(GR_2003, name="own", figures=GR_2003.figures | {"hose.length": Figure(1.0, "A circular")})
    (finding,) = result_of(house() | {"rules": label_of(rules), "rule_set": rules.to_dict()}).findings
    assert finding.message() == "Node 3: A hose may be at most 1 m long. In the study: 1.5 m."


def test_a_study_saved_without_facts_opens_with_them_open():
    result = calculate(parse_study(sample_building()))
    assert (result.ok, result.hydraulics_ok, result.verdict) == (True, True, "incomplete")
    assert [network.meter_size for network in result.networks] == ["G2.5"] + ["G6"] * 5


def test_the_complete_sample_passes_with_twelve_properties():
    study = parse_study(complete_sample_building())
    assert calculate(study).verdict == "pass"
    assert len({name for network in study.networks for name in network.properties}) == 12
    assert "made up" in study.note


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.sets(st.sampled_from(sorted(FACTS)), min_size=1))
def test_leaving_facts_out_gives_neither_a_pass_nor_an_error(left_out):
    result = result_of(house(dict.fromkeys(left_out)))
    assert result.verdict == "incomplete"
    assert all(finding.message("el") and finding.advice("el") for finding in result.findings)


def test_the_rule_set_says_which_kinds_may_have_a_hose():
    assert found(with_rules(house(), {"hose.boiler": 0})) == {("hose-kind", "error")}
    assert found(with_rules(house(appliance={"kind": "commercial"}), {"hose.commercial": 1})) == set()


@pytest.mark.parametrize(
    ("protected", "expected"), [(True, set()), (None, {("routing", "open")}), (False, {("routing-corrosion", "error")})]
)
def test_buried_steel_is_protected_against_corrosion_too(protected, expected):
    facts = {"embedded": False, "corrosion_protected": protected, **TRENCH}
    assert found(house(facts, {"location": "outdoors"}, segment=BURIED)) == {*expected, NO_DEPTH_RULE}


@pytest.mark.parametrize(
    ("appliance", "pipe", "where"),
    [("outdoors", None, []), ("outdoors", "indoors", ["1-2, 2-3"]), ("indoors", "outdoors", ["2-3"])],
)
def test_buried_pipe_that_is_indoors_or_ends_there_is_open(appliance, pipe, where):
    result = result_of(house(TRENCH, {"location": appliance}, segment={"laying": "buried", "location": pipe}))
    assert [each.where for each in result.findings if each.rule == "routing-buried-indoors"] == where


@pytest.mark.parametrize(("depth", "severity"), [(0.5, "warning"), (0.49, "open")])
def test_with_no_least_depth_a_shallow_trench_is_open(depth, severity):
    document = house(TRENCH | {"burial_depth_m": depth}, {"location": "outdoors"}, segment=BURIED)
    [finding] = result_of(document).findings
    assert (finding.rule, finding.severity) == ("routing-depth-unchecked", severity)
    assert "no least depth" in finding.message()


def test_a_meters_stated_flow_counts_beside_its_size():
    assert found(house({"meter_size": "G4", "meter_capacity_m3h": 2.7})) == {("meter-size", "error")}
    assert found(house({"meter_size": "G4", "meter_capacity_m3h": 2.8})) == set()


@pytest.mark.parametrize(
    ("shared", "own", "expected"),
    [
        ({"meter_size": "G4"}, {"meter_capacity_m3h": 2}, {("meter-size", "error")}),
        ({"meter_size": "G1.6"}, {"meter_capacity_m3h": 250}, set()),
        ({"meter_capacity_m3h": 2}, {"meter_size": "G4"}, set()),
    ],
)
def test_a_networks_own_meter_replaces_the_buildings(shared, own, expected):
    document = house(shared)
    document["networks"][0]["installation"] = own
    assert found(document) == expected


def test_a_large_figure_is_written_out():
    result = result_of(house(SMALL_HOUSE | {"building_area_m2": 12_345}, {"vent_cm2": 20_000}))
    assert "In the study: 12345 m²." in result.findings[0].message()
    assert {"12345 m²", "20000 cm²"} <= {check.given.en for check in result.inspection.checks if check.given}
