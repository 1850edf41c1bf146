"""The five jobs pass, and no dangerous change of them does."""

from copy import deepcopy
from functools import reduce
from operator import getitem

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from apps.engine import StudyError, calculate, parse_study
from apps.engine.typical_jobs import TYPICAL_JOBS, job_example, job_template

NET = "networks.0"
FIRST, SECOND, ROOM = f"{NET}.appliances.0", f"{NET}.appliances.1", f"{NET}.rooms.0"
FLUE = f"{FIRST}.placement.flue"
CHIMNEY, REGULATOR = f"{FLUE}.chimney", f"{NET}.regulators.0"
KITCHEN, HEATER = "networks.1.rooms.0", "networks.1.appliances.2"

DANGEROUS = [
    ("flat", {f"{ROOM}.use": "bedroom"}, "room-forbidden"),
    ("flat", {f"{ROOM}.volume_m3": 12, f"{ROOM}.extractor": False}, "ventilation-flueless"),
    ("flat", {f"{ROOM}.opens_outside": False}, "ventilation-flueless"),
    ("flat", {f"{FIRST}.placement.location": "indoors"}, "room-unknown"),
    ("flat", {f"{FIRST}.placement.terminal_m.E": 0.2}, "flue-terminal-E"),
    ("flat", {f"{FIRST}.flue_type": "B11"}, "flue-system"),
    ("flat", {f"{FLUE}.length_m": 14}, "flue-length"),
    ("flat", {f"{FLUE}.drain": False}, "flue-drain"),
    ("flat", {f"{FLUE}.system": "none"}, "flue-missing"),
    ("flat", {f"{FIRST}.flue_type": "A1", FLUE: None}, "flue-system"),
    ("flat", {f"{FIRST}.flue_type": "B41", f"{FLUE}.condensing": False}, "flue-outlet"),
    ("flat", {f"{FIRST}.power_kw": 35}, "flow-below-power"),
    ("flat", {f"{SECOND}.placement.location": "outdoors", f"{SECOND}.placement.room": None}, "room-unknown"),
    ("flat", {f"{NET}.supply_mbar": 300}, "pressure-high"),
    ("flat", {f"{SECOND}.kind": "space-heater", f"{SECOND}.placement.air_provision": "Yes"}, "ventilation-flueless"),
    ("boiler-room", {f"{ROOM}.use": "bedroom", f"{ROOM}.openings": [], FLUE: None}, "room-forbidden"),
    ("boiler-room", {f"{ROOM}.use": "garage"}, "room-forbidden"),
    ("boiler-room", {f"{ROOM}.use": "utility"}, "room-boiler"),
    ("boiler-room", {f"{ROOM}.fire_rating_min": 30}, "room-boiler"),
    ("boiler-room", {f"{ROOM}.openings.0.area_cm2": 200}, "ventilation-air"),
    ("boiler-room", {f"{ROOM}.extractor": True, f"{ROOM}.lockout": False}, "ventilation-extractor"),
    ("boiler-room", {f"{FIRST}.flow_m3h": 2.12}, "flow-below-power"),
    ("boiler-room", {f"{FIRST}.power_kw": 24}, "appliance-flow"),
    ("boiler-room", {f"{FIRST}.placement.location": "outdoors"}, "room-unknown"),
    ("boiler-room", {f"{FIRST}.flue_type": "A1"}, "ventilation-flueless"),
    ("boiler-room", {f"{CHIMNEY}.chimney.rise_m": 4}, "flue-draught"),
    ("boiler-room", {f"{CHIMNEY}.chimney.bore_mm": 150}, "flue-draught"),
    ("boiler-room", {f"{CHIMNEY}.chimney.wall_m2k_w": 0}, "flue-condensation"),
    ("boiler-room", {f"{CHIMNEY}.loads.0.mass_flow_g_s": 56}, "flue-flow"),
    ("boiler-room", {f"{CHIMNEY}.loads.0.draught_pa": -50}, "flue-pressure"),
    ("boiler-room", {f"{CHIMNEY}.connector.rise_m": -1}, "flue-falling"),
    ("boiler-room", {"rooms": [{"name": "Stair"}], f"{ROOM}.openings.1.to": "Stair"}, "room-boiler"),
    ("boiler-room", {f"{FIRST}.flow_m3h": 12}, "flow-below-power"),
    ("boiler-room", {f"{FIRST}.flue_type": "C13x", f"{ROOM}.openings": []}, "flue-system"),
    ("boiler-room", {f"{FLUE}.above_roof_m": 50}, "flue-outlet"),
    ("boiler-room", {f"{FLUE}.above_roof_m": 0.3}, "flue-outlet"),
    ("boiler-room", {f"{FLUE}.system": "shared", f"{FIRST}.placement.flue_provision": "Fine"}, "flue-not-checked"),
    ("boiler-room", {f"{NET}.segments.0.devices.1.kv": 10}, "drop-total"),
    ("restaurant", {f"{ROOM}.interlock": False}, "ventilation-flueless"),
    ("restaurant", {f"{ROOM}.extractor": False}, "ventilation-flueless"),
    ("restaurant", {f"{ROOM}.fan_supply": False}, "ventilation-flueless"),
    ("restaurant", {f"{ROOM}.use": "workplace"}, "ventilation-flueless"),
    ("restaurant", {f"{ROOM}.use": "escape-route"}, "room-forbidden"),
    ("restaurant", {f"{FIRST}.flue_type": "B11"}, "flue-missing"),
    ("restaurant", {f"{FIRST}.placement.room": "Elsewhere"}, "room-unknown"),
    ("restaurant", {"simultaneity": "table", f"{FIRST}.kind": "cooker", f"{NET}.segments.1.size": "DN20"}, "velocity"),
    ("restaurant", {"installation.extinguishers": 1}, "fire-extinguishers"),
    ("hotel", {f"{NET}.regulators": []}, "pressure-high"),
    ("hotel", {f"{REGULATOR}.outlet_mbar": 100}, "pressure-high"),
    ("hotel", {f"{REGULATOR}.max_flow_m3h": 10}, "device-flow"),
    ("hotel", {f"{REGULATOR}.min_inlet_mbar": 300}, "pressure-low"),
    ("hotel", {f"{REGULATOR}.safety_shut_off": False}, "regulator"),
    ("hotel", {f"{REGULATOR}.vent": "indoors"}, "regulator"),
    ("hotel", {f"{NET}.segments.1.laying": "visible"}, "routing-pe"),
    ("hotel", {f"{NET}.segments.5.devices.1.kv": None}, "device-loss"),
    ("hotel", {f"{NET}.segments.2.location": "indoors"}, "routing-indoor-pressure"),
    ("hotel", {f"{NET}.segments.1.location": "indoors"}, "routing-buried-indoors"),
    ("hotel", {"installation.burial_depth_m": 0.08}, "routing-depth"),
    ("hotel", {f"{NET}.segments.1.rise_m": 40}, "routing-buried-riser"),
    ("hotel", {f"{NET}.segments.1.route": "30 m north, 12 m east, 2.1 m up"}, "routing-buried-riser"),
    ("hotel", {f"{ROOM}.openings": []}, "ventilation-air"),
    ("hotel", {f"{NET}.rooms.1.interlock": False}, "ventilation-flueless"),
    ("hotel", {f"{FLUE}.above_edge_m": 0.2}, "flue-outlet"),
    ("building", {f"{ROOM}.openings": []}, "ventilation-vent"),
    ("building", {f"{ROOM}.use": "escape-route"}, "room-forbidden"),
    ("building", {f"{NET}.rooms": [], "rooms": [{"name": "Κατάστημα", "use": "utility"}]}, "room-boiler"),
    ("building", {f"{KITCHEN}.use": "bathroom"}, "room-forbidden"),
    ("building", {f"{HEATER}.flue_type": "B22", f"{KITCHEN}.extractor": True}, "ventilation-extractor"),
    ("building", {f"{HEATER}.placement.terminal_m.F": 0.3}, "flue-terminal-F"),
    ("building", {f"{HEATER}.placement.flue": None}, "flue-missing"),
]  # fmt: skip


def changed(document, changes):
    document = deepcopy(document)
    for path, value in changes.items():
        *parents, last = (int(step) if step.isdecimal() else step for step in path.split("."))
        reduce(getitem, parents, document)[last] = value
    return document


def verdict(document):
    try:
        return calculate(parse_study(document)).verdict
    except StudyError:
        return "refused"


@pytest.mark.parametrize("job", TYPICAL_JOBS)
def test_an_example_passes_and_says_that_it_is_made_up(job):
    assert verdict(job_example(job)) == "pass"
    assert "made up" in job_example(job)["note"]


@pytest.mark.parametrize("job", TYPICAL_JOBS)
def test_a_template_needs_its_lengths_and_then_every_fact(job):
    template = job_template(job)
    with pytest.raises(StudyError) as refused:
        parse_study(template)
    assert {fault.path[-1] for fault in refused.value.faults} == {"length_m"}
    for segment in (each for network in template["networks"] for each in network["segments"]):
        segment["length_m"] = 0.1
    assert verdict(template) == "incomplete"


@pytest.mark.parametrize(("job", "changes", "rule"), DANGEROUS, ids=[f"{job}-{rule}" for job, _, rule in DANGEROUS])
def test_no_dangerous_change_passes(job, changes, rule):
    result = calculate(parse_study(changed(job_example(job), changes)))
    assert result.verdict != "pass"
    stops = [each.rule for network in result.networks for each in network.findings if each.severity != "warning"]
    assert any(each.startswith(rule) for each in stops), stops


@pytest.mark.parametrize(
    ("changes", "warned"),
    [
        ({"chimney.roughness_mm": 0.9}, True),
        ({"connector.zeta": 0, "chimney.zeta": 0}, True),
        ({"chimney.zeta": 0}, False),
    ],
)
def test_a_chimney_with_its_losses_left_out_is_warned_of(changes, warned):
    document = changed(job_example("boiler-room"), {f"{CHIMNEY}.{path}": value for path, value in changes.items()})
    [network] = calculate(parse_study(document)).networks
    assert ("flue-smooth-ducts" in {each.rule for each in network.findings}) == warned


def test_a_boiler_typed_as_flueless_does_not_pass_with_its_flue_unchecked():
    [network] = calculate(parse_study(changed(job_example("flat"), {f"{FIRST}.flue_type": "A1"}))).networks
    assert [each.rule for each in network.findings if each.severity == "open"] == ["flue-system"]
    # The form shows what was asked, so the flue can be taken away there.
    assert "flue.system" in network.inspection.of_appliances[0].asked


FILTER, TRENCH = f"{NET}.segments.2.devices.2", f"{NET}.segments.1"
STEEL = {f"{TRENCH}.pipe": "steel-medium", f"{TRENCH}.size": "DN40"}
JOINT_AFTER_REGULATOR = {f"{NET}.segments.2.devices": [], f"{NET}.segments.3.devices.0.kind": "insulating-joint"}
ON_THE_ROOF = {f"{FLUE}.outlet": "roof", f"{FLUE}.above_roof_m": 1, f"{FLUE}.near_edge": False}
ON_A_HOSE = {f"{FIRST}.placement.connection": "hose", f"{FIRST}.placement.hose_m": 1}
HEIGHT, VALVE_KV = "installation.building_height_m", f"{NET}.segments.0.devices.1.kv"
HOUSEHOLD = {"simultaneity": "table", "installation.building_use": "dwelling"}


@pytest.mark.parametrize(
    ("job", "sound", "doubtful", "rule"),
    [
        ("hotel", {f"{NET}.segments.3.devices.1.max_mbar": None}, {f"{FILTER}.max_mbar": None}, "device-pressure"),
        ("hotel", STEEL, {f"{NET}.segments.2.devices.1.kind": "union"}, "routing-insulating-joint"),
        ("hotel", STEEL | JOINT_AFTER_REGULATOR, {f"{NET}.segments.3.devices": []}, "routing-insulating-joint"),
        ("restaurant", {f"{ROOM}.use": "kitchen"}, {f"{ROOM}.detector": False}, "room-detector"),
        ("flat", HOUSEHOLD, {"installation.building_use": "commercial"}, "simultaneity-not-homes"),
        ("flat", {f"{FIRST}.power_kw": 28}, {f"{FIRST}.power_kw": 28.1}, "flue-wall-power"),
        ("flat", {f"{ROOM}.volume_m3": 150}, {f"{ROOM}.volume_m3": 151}, "room-volume"),
        ("flat", ON_THE_ROOF | {f"{FIRST}.flue_type": "C33"}, {f"{FIRST}.flue_type": "C13"}, "flue-roof-terminal"),
        # 150 kW give 70.5 g/s, which run at 20 m/s in a bore of 66.97 mm.
        ("hotel", {f"{FLUE}.bore_mm": 67}, {f"{FLUE}.bore_mm": 66}, "flue-bore"),
        (
            "hotel",
            {f"{TRENCH}.devices.0.kind": "union"},
            {f"{TRENCH}.devices.0.kind": "gauge"},
            "routing-buried-device",
        ),
        ("boiler-room", {HEIGHT: 6.4}, {HEIGHT: 6.2}, "flue-height"),
        ("boiler-room", ON_A_HOSE | {f"{FIRST}.power_kw": 50}, {f"{FIRST}.power_kw": 51}, "hose-power"),
        # `fluids.Kv_to_K` gives a ζ of 0.2 for a Kv of 424 in DN65.
        ("boiler-room", {VALVE_KV: 420}, {VALVE_KV: 428}, "device-low-loss"),
    ],
)
def test_what_no_rule_can_judge_is_warned_of(job, sound, doubtful, rule):
    def severities(changes):
        [network] = calculate(parse_study(changed(job_example(job), changes))).networks
        return [each.severity for each in network.findings if each.rule == rule]

    assert (severities(sound), severities(sound | doubtful)) == ([], ["warning"])


def test_an_interlock_with_no_solenoid_valve_is_warned_of():
    def rules(document):
        return {each.rule for each in calculate(parse_study(document)).networks[0].findings}

    document = job_example("restaurant")
    assert "room-interlock" not in rules(document)
    for segment in document["networks"][0]["segments"]:
        segment.pop("devices", None)
    assert "room-interlock" in rules(document)


def facts_in(node, path=()):
    """Every optional fact of the rooms, the placements and the installation. A chimney has stated defaults."""
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        here = (*path, str(key))
        if isinstance(key, str) and {"rooms", "placement", "installation"} & {*here}:
            yield ".".join(here)
        if isinstance(value, dict | list) and key not in ("chimney", "rule_set"):
            yield from facts_in(value, here)


@pytest.mark.parametrize("job", TYPICAL_JOBS)
@settings(max_examples=30, derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow])
@given(st.data())
def test_taking_facts_away_never_turns_a_study_into_a_pass(job, data):
    # Outdoors and in a room at once is a contradiction, which taking either away does settle.
    dangerous = [each for name, each, _ in DANGEROUS if name == job and "outdoors" not in each.values()]
    changes = data.draw(st.sampled_from(dangerous))
    document = changed(job_example(job), changes)
    facts = list(facts_in(document))
    # The facts that were made dangerous are the likeliest to be hidden, so one of them always goes.
    likeliest = [fact for fact in facts if any(f"{path}.".startswith(f"{fact}.") for path in changes)] or facts
    gone = {data.draw(st.sampled_from(likeliest)), *data.draw(st.lists(st.sampled_from(facts), max_size=2))}
    assert verdict(changed(document, dict.fromkeys(sorted(gone, key=len, reverse=True)))) != "pass"


def test_boilers_that_differ_only_in_their_flow_are_each_judged_by_their_own():
    study = changed(job_example("flat"), {f"{FIRST}.power_kw": None, f"{FIRST}.flow_m3h": 2})
    small, cooker = study["networks"][0]["appliances"]
    study["networks"][0]["appliances"][1] = small | {"node": cooker["node"], "flow_m3h": 4, "id": cooker.get("id")}
    [network] = calculate(parse_study(study)).networks
    assert [each.where for each in network.findings if each.rule == "flue-wall-power"] == [cooker["node"]]


def test_the_buildings_height_is_asked_only_where_a_chimney_can_be_held_against_it():
    asked = {job: calculate(parse_study(job_example(job))).networks[0].inspection.asked for job in TYPICAL_JOBS}
    assert [job for job in asked if "building_height_m" in asked[job]] == ["boiler-room"]


def test_a_chimney_that_does_not_converge_leaves_its_study_incomplete(monkeypatch):
    monkeypatch.setattr("apps.engine.flues.chimney.MAX_ITERATIONS", 1)
    # An altitude of its own, since solutions are cached.
    result = calculate(parse_study(changed(job_example("boiler-room"), {f"{CHIMNEY}.altitude_m": 100.25})))
    assert result.verdict == "incomplete"
    assert any("did not converge" in each.message("en") for each in result.networks[0].findings)
