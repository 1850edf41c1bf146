import random

import pytest
from fluids.fittings import Kv_to_K

from apps.engine import calculate, parse_study
from apps.engine.rule_examples import under_rules
from apps.engine.rules import parse_rule_set
from apps.engine.study.zones import zones_of
from benchmarks.networks import zoned_study
from tests.engine.studies import REGULATOR, appliance, faults_of, found, segment, solved, study
from tests.rule_files import rule_file

RATED = ("pressure-low", "pressure-high", "device-flow", "device-loss", "regulator-vent", "regulator-shut-off")


def hotel(regulator=None, boiler=None, devices=(), supply=300):
    """1 → 2 at 300 mbar, a regulator at 2, and 2 → 3 at 25 mbar to a boiler of 10 m³/h."""
    rows = [segment("1", "2", 30, "DN25"), segment("2", "3", 8, "DN40", devices=list(devices))]
    regulators = [{"node": "2", "outlet_mbar": 25, **REGULATOR, **(regulator or {})}]
    return study(rows, [appliance("3", 10, **(boiler or {}))], {"supply_mbar": supply, "regulators": regulators})


def rated(document):
    return {(each.rule, each.severity) for each in solved(document).findings if each.rule in RATED}


def test_a_network_with_all_its_ratings_has_no_doubt():
    network = solved(hotel()).to_dict()
    assert rated(hotel()) == set()
    assert [each["supply_mbar"] for each in network["segments"]] == [300, 25]
    first, second = (each["dp_mbar"] for each in network["segments"])
    assert network["regulators"] == [{"node": "2", "flow_m3h": 10, "dp_mbar": first, "inlet_mbar": 300 - first}]
    assert network["segments"][1]["dp_from_meter_mbar"] == second
    assert network["appliances"][0]["pressure_mbar"] == 25 - second
    assert "own" in calculate(parse_study(hotel())).standings


@pytest.mark.parametrize(("size", "node", "limit", "path"), [("DN25", "2", 15, [0]), ("DN50", "3", 1.25, [0, 1])])
def test_the_worst_end_uses_the_greatest_share_of_its_own_limit(size, node, limit, path):
    document = hotel()
    document["networks"][0]["segments"][0]["size"] = size
    network = solved(document)
    assert (network.worst_node, network.limit_mbar, network.worst_path) == (node, limit, path)
    assert network.worst_dp_mbar == network.segments[path[-1]].dp_mbar


@pytest.mark.parametrize("seed", range(8))
def test_a_zoned_network_equals_its_zones_calculated_apart(seed):
    rng = random.Random(seed)
    document = zoned_study(30, seed, (150, 20), supply_mbar=500, budget=rng.choice(["auto", "split"]))
    head = document["networks"][0]
    for row in head["segments"]:
        row.update(size=rng.choice(["DN20", "DN32", "DN50"]), riser=rng.random() < 0.2)
    whole, parent = solved(document), {row["to"]: row["from"] for row in head["segments"]}
    supplies = {"0": 500} | {each["node"]: each["outlet_mbar"] for each in head["regulators"]}

    def above(node):
        return [node, *above(parent[node])] if node in parent else [node]

    def start_of(node):
        return next(each for each in above(node) if each in supplies)

    def limits(network, names):
        return {(f.rule, f.where) for f in network.findings if f.rule.startswith(("drop", "velo")) and f.where in names}

    for zone in whole.zones:
        start = zone.zone.node
        rows = [row for row in head["segments"] if start_of(row["from"]) == start]
        nodes = {row["to"] for row in rows}
        # Each appliance of a later zone moves up to that zone's regulator.
        ends = [(next((n for n in above(each["node"]) if n in nodes), None), each) for each in head["appliances"]]
        loads = [appliance(node, each["flow_m3h"], each["kind"]) for node, each in ends if node]
        apart = solved(
            study(rows, loads, {"meter_node": start, "supply_mbar": supplies[start], "budget": head["budget"]})
        )
        for index, alone in zip(zone.zone.segments, apart.to_dict()["segments"], strict=True):
            assert whole.to_dict()["segments"][index] == pytest.approx(alone, abs=1e-10)
        assert zone.pipe_volume_m3 == pytest.approx(apart.hydraulics.pipe_volume_m3)
        names = nodes | {f"{row['from']}-{row['to']}" for row in rows}
        assert limits(whole, names) == limits(apart, names)


def test_an_appliance_on_a_regulator_s_node_is_in_the_new_zone():
    document = hotel()
    document["networks"][0]["appliances"].append(appliance("2", 1))
    network = solved(document)
    assert (network.appliances[1].dp_mbar, network.appliances[1].pressure_mbar) == (0, 25)
    assert [zone.appliances for zone in zones_of(network.network)] == [[], [0, 1]]
    assert rated(document) == set()


def test_the_drop_to_a_regulator_keeps_the_limit_of_the_zone_before():
    document = hotel()
    document["networks"][0]["segments"][0]["length_m"] = 300
    [finding] = found(solved(document), "drop-total")
    assert (finding.where, finding.limit, finding.path) == ("2", 15, ("regulators", 0))


INLET, ARRIVING = solved(hotel()).regulators[0].inlet_mbar, solved(hotel()).appliances[0].pressure_mbar


@pytest.mark.parametrize(
    ("part", "field", "holds", "breaks", "rule"),
    [
        ("regulator", "min_inlet_mbar", INLET, INLET + 1e-9, "pressure-low"),
        ("regulator", "max_inlet_mbar", 300, 299.99, "pressure-high"),
        ("regulator", "max_flow_m3h", 10, 9.99, "device-flow"),
        ("regulator", "safety_shut_off", True, False, "regulator-shut-off"),
        ("boiler", "min_mbar", ARRIVING, ARRIVING + 1e-9, "pressure-low"),
        ("boiler", "max_mbar", 25, 24.99, "pressure-high"),
        ("devices", "max_flow_m3h", 10, 9.99, "device-flow"),
        ("devices", "max_mbar", 25, 24.99, "pressure-high"),
    ],
)
def test_each_rating_on_both_sides(part, field, holds, breaks, rule):
    def given(value):
        return hotel(**{part: [{"kind": "union", field: value}] if part == "devices" else {field: value}})

    assert (rated(given(holds)), rated(given(breaks))) == (set(), {(rule, "error")})
    assert solved(given(breaks)).hydraulics_ok == (rule != "pressure-low")
    assert all(each.message("el") != each.message("en") for each in found(solved(given(breaks)), rule))


@pytest.mark.parametrize(
    ("change", "rule"),
    [
        ({"min_inlet_mbar": None}, "pressure-low"),
        ({"max_inlet_mbar": None}, "pressure-high"),
        ({"max_flow_m3h": None}, "device-flow"),
        ({"vent": None}, "regulator-vent"),
        ({"vent": "indoors"}, "regulator-vent"),
        ({"safety_shut_off": None}, "regulator-shut-off"),
    ],
)
def test_what_is_not_known_of_a_regulator_is_open(change, rule):
    assert rated(hotel(change)) == {(rule, "open")}
    assert solved(hotel(change)).hydraulics_ok


@pytest.mark.parametrize(("most", "needed"), [(300, False), (299, True)])
def test_a_safety_shut_off_is_needed_above_an_appliance_s_maximum(most, needed):
    assert bool(rated(hotel({"safety_shut_off": False}, {"max_mbar": most}))) == needed


@pytest.mark.parametrize(
    ("supply", "given", "expected"),
    [
        (25, {}, set()),
        (25.01, {}, {("pressure-high", "open")}),
        (295, {"max_mbar": 360}, set()),
        (17, {}, set()),
        (16.99, {}, {("pressure-low", "open")}),
        (16.99, {"min_mbar": 15}, set()),
    ],
)
def test_an_appliance_with_no_range_is_taken_for_one_of_20_mbar(supply, given, expected):
    assert rated(study([segment("1", "2", 0)], [appliance("2", **given)], {"supply_mbar": supply})) == expected


@pytest.mark.parametrize("rows", [None, [{"when": {"supply_mbar": {"above": 100}}, "value": 5}]])
def test_a_drop_beyond_the_supply_says_that_no_gas_would_arrive(rows):
    document = study([segment("1", "2", 900, "DN15")])
    network = solved(under_rules(document, parse_rule_set(rule_file({"drop-total": rows}))) if rows else document)
    [error] = [each for each in found(network, "drop-total") if each.severity == "error"]
    assert error.message().startswith("No gas would arrive at node 2")


@pytest.mark.parametrize(("outlet", "severities"), [(19, []), (19.9, ["error"])])
def test_a_regulator_cannot_hand_back_what_the_pipes_before_it_lost(outlet, severities):
    document = hotel({"outlet_mbar": outlet, "min_inlet_mbar": 0}, supply=20)
    document["networks"][0]["segments"][0]["size"] = "DN40"
    assert [each.severity for each in found(solved(document), "regulator-inlet")] == severities


def through(device, supply=20, size="DN50"):
    rows = [segment("1", "2", 0, size, devices=[{"kind": "filter", **device}])]
    return solved(study(rows, [appliance("2", 21.2)], {"supply_mbar": supply}))


@pytest.mark.parametrize("size", ["DN25", "DN80"])
def test_a_device_s_loss_against_fluids_conversion_of_kv(size):
    [figures] = through({"kv": 30}, size=size).segments
    expected = Kv_to_K(30, figures.bore_mm / 1000) * 0.7936 * figures.velocity_ms**2 / 2 / 100
    assert figures.dp_mbar == figures.dp_devices_mbar == pytest.approx(expected, rel=1e-3)
    assert round(figures.dp_devices_mbar, 3) == 0.396


def test_a_maker_s_point_scales_with_flow_density_and_pressure():
    point = {"rated_flow_m3h": 10.6, "rated_dp_mbar": 0.5, "rated_density_kg_m3": 1.24}
    assert through(point).segments[0].dp_mbar == pytest.approx(0.5 * 4 * 0.64)
    assert through(point, 300).segments[0].dp_mbar == pytest.approx(0.5 * 4 * 0.64 * 1013.25 / (1013.25 + 285))


@pytest.mark.parametrize(("kind", "severities"), [("filter", ["open"]), ("other", ["open"]), ("gauge", [])])
def test_a_loss_that_is_not_given(kind, severities):
    assert [each.severity for each in found(through({"kind": kind}), "device-loss")] == severities


def test_tables_are_looked_up_at_the_zone_s_pressure():
    def low_and_high(low, high):
        return [{"when": {"supply_mbar": {"up_to": 25}}, "value": low}, {"value": high}]

    tables = {"indoor-pressure": [{"value": 50}], "velocity": low_and_high(1, 20), "drop-total": low_and_high(2, 30)}
    document = under_rules(hotel(), parse_rule_set(rule_file(tables)))
    outside, inside = document["networks"][0]["segments"]
    outside["location"], inside["location"] = "outdoors", "indoors"
    network = solved(document)
    assert [zone.limits.total_mbar for zone in network.zones] == [30, 2]
    assert [each.where for each in found(network, "velocity")] == ["2-3"]
    assert not [each for each in network.findings if each.limit == 50]
    outside["location"] = "indoors"
    assert [(each.where, each.value) for each in solved(document).findings if each.limit == 50] == [("1-2", 300)]


@pytest.mark.parametrize(
    ("document", "place", "words"),
    [
        (hotel({"outlet_mbar": 300}), "regulator at node 2, outlet_mbar", "is not below the 300 mbar"),
        (hotel({"outlet_mbar": 0.025}), "regulator at node 2, outlet_mbar", "Is it in bar?"),
        (hotel({"node": "1"}), "regulator at node 1, node", "meter's node"),
        (hotel({"node": "9"}), "regulator at node 9, node", "No segment ends at node 9"),
        (hotel({"min_inlet_mbar": 600}), "regulator at node 2, min_inlet_mbar", "above the highest"),
        (hotel(boiler={"min_mbar": 30, "max_mbar": 20}), "appliance at node 3, min_mbar", "above the highest"),
        (hotel(devices=[{"kind": "filter", "kv": 0}]), "segment 2-3, devices[0].kv", "0"),
        (hotel(devices=[{"kind": "filter", "kv": 9, "rated_dp_mbar": 1}]), "segment 2-3, devices[0].kv", "not both"),
        (
            hotel(devices=[{"kind": "filter", "rated_flow_m3h": 9, "rated_dp_mbar": 1}]),
            "segment 2-3, devices[0].rated_density_kg_m3",
            "1.24",
        ),
    ],
)
def test_refusals_name_the_place(document, place, words):
    [fault] = faults_of(document)
    assert fault.place.en.endswith(place)
    assert words in fault.cause.en


def test_a_second_regulator_is_held_against_the_zone_before_it():
    def with_second(node, outlet):
        document = hotel()
        document["networks"][0]["regulators"].append({"node": node, "outlet_mbar": outlet})
        return [fault.code for fault in faults_of(document)]

    assert [with_second("3", 24), with_second("3", 25), with_second("2", 20)] == [
        [],
        ["regulator-outlet"],
        ["not-unique"],
    ]
