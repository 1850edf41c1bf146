"""Each rule of flues on both sides of its limit. The limits are written out, apart from the baseline."""

import pytest

from apps.engine import calculate, parse_study
from tests.engine.flues.test_chimney import FULL, LOWEST, SECOND_STAGE, chimney
from tests.engine.installation.test_rooms import BOILER_ROOM, MAKER, ROOF, VENTED, appliance, found, room, study, vent
from tests.engine.installation.test_rules import TERMINAL_M


@pytest.mark.parametrize(
    ("flue", "expected"),
    [
        (None, "flue-missing open"),
        ({"system": "none"}, "flue-missing error"),
        (MAKER | {"length_m": 5.01}, "flue-length error"),
        (MAKER | {"length_m": 0}, "flue-length error"),
        (MAKER | {"max_length_m": None}, "flue-length open"),
        (MAKER | {"outlet": None}, "flue-outlet open"),
        (MAKER | {"outlet": "wall"}, "flue open"),
        (MAKER | {"above_roof_m": 0.99}, "flue-outlet error"),
        (MAKER | {"above_edge_m": 0.69, "near_edge": False}, "flue-outlet error"),
        (MAKER | {"condensing": None}, "flue-drain open"),
        (MAKER | {"condensing": True, "drain": False}, "flue-drain error"),
        (ROOF | {"system": "chimney"}, "flue-draught open"),
    ],
)
def test_a_flue(flue, expected):
    assert found(study(room(), appliance("C33x", flue=flue))) == {expected}


def test_a_b11_never_has_a_makers_flue():
    assert found(study(room(**VENTED), appliance("B11BS"))) == {"flue-system error"}


@pytest.mark.parametrize(
    ("types", "expected"),
    [
        ("B21 C21 C42 C43x C82 C83x", {"flue-not-checked open"}),
        ("B33 C63 C63x", {"flue-system warning"}),
        ("B99 B61 C00 C19", {"appliance-data open"}),
        ("B23P B53 C33 C53 C93x", set()),
    ],
)
def test_a_makers_flue_settles_only_a_type_that_can_have_one(types, expected):
    for flue_type in types.split():
        assert found(study(room(**VENTED), appliance(flue_type))) == expected, flue_type


def test_the_distances_of_c12_are_borrowed_for_other_wall_terminals():
    def result(distance):
        boiler = appliance("C13x", flue=MAKER | {"outlet": "wall"}, terminal_m=TERMINAL_M | {"A": distance})
        return calculate(parse_study(study(room(), boiler))).networks[0]

    assert [each.rule for each in result(2.49).findings if each.severity == "error"] == ["flue-terminal-A"]
    assert {each.standing for each in result(2.5).inspection.checks if each.fact.startswith("terminal_m")} == {
        "borrowed"
    }


WET = {"wet": True, "rated_wet": True}
PUSHED = FULL | {"draught_pa": -100}, SECOND_STAGE


@pytest.mark.parametrize(
    ("given", "changes", "expected"),
    [
        (chimney(FULL, SECOND_STAGE), {}, set()),
        (chimney(FULL), {}, {"flue-condensation open"}),
        (chimney(FULL, LOWEST), {}, {"flue-condensation error"}),
        (chimney(FULL, SECOND_STAGE, wind_pa=40), {}, {"flue-draught error"}),
        (chimney(FULL, SECOND_STAGE, stack={"roughness_mm": 30}), {}, {"flue-draught open"}),
        (chimney(FULL | {"mass_flow_g_s": 96.3}, SECOND_STAGE), {}, set()),
        (chimney(FULL | {"mass_flow_g_s": 96.4}, SECOND_STAGE), {}, {"flue-flow error"}),
        (chimney(SECOND_STAGE, SECOND_STAGE), {}, {"flue-flow error"}),
        (chimney(FULL, LOWEST, **WET), {"drain": True}, set()),
        (chimney(FULL, LOWEST, **WET), {"drain": False}, {"flue-drain error"}),
        (chimney(FULL, LOWEST, wet=True), {"drain": True}, {"flue-wet open"}),
        (chimney(FULL, SECOND_STAGE), {"condensing": True, "drain": True}, {"flue-wet error"}),
        (chimney(*PUSHED, rated_pa=100), {}, {"flue-unverified warning"}),
        (chimney(*PUSHED, rated_pa=99), {}, {"flue-unverified warning", "flue-pressure error"}),
        (chimney(*PUSHED), {}, {"flue-unverified warning", "flue-pressure open"}),
        (chimney(*PUSHED, rated_pa=200), {"type": "B21"}, {"flue-unverified warning", "flue-pressure error"}),
        (chimney(FULL, FULL, connector={"rise_m": 0}), {}, set()),
        (chimney(FULL, FULL, connector={"rise_m": -0.1}), {}, {"flue-falling open"}),
        (
            chimney(*PUSHED, rated_pa=100, connector={"rise_m": -0.1}),
            {},
            {"flue-unverified warning", "flue-falling warning"},
        ),
        # The specification's full load has 27.6 Pa to spare.
        (chimney(FULL, FULL, wind_pa=27, safety_factor=1), {}, {"flue-mild-assumptions warning"}),
        (chimney(FULL, FULL, wind_pa=28, safety_factor=1), {}, {"flue-mild-assumptions warning", "flue-draught open"}),
        (
            chimney(FULL, FULL, wind_pa=28, stack={"roughness_mm": 0}),
            {},
            {"flue-smooth-ducts warning", "flue-draught open"},
        ),
    ],
)
def test_a_chimney_in_the_study(given, changes, expected):
    flue = ROOF | {"system": "chimney", "chimney": given} | changes
    boiler = appliance(flue.pop("type", "B23"), 180, flue=flue)
    assert found(study(room(**BOILER_ROOM, openings=[vent(410)]), boiler)) == expected


def test_a_boiler_typed_as_flueless_is_open_even_outdoors():
    def outdoors(kind):
        return found(study([], appliance("A1", at=None, kind=kind, location="outdoors")))

    assert (outdoors("boiler"), outdoors("radiant-heater")) == ({"flue-system open"}, set())


@pytest.mark.parametrize(("distance", "expected"), [(2.5, set()), (2.49, {"flue-outlet open"})])
def test_an_outlet_on_the_roof_does_not_hide_a_terminal_that_fell_short(distance, expected):
    assert found(study(room(), appliance("C33x", terminal_m={"A": distance}))) == expected


@pytest.mark.parametrize(
    ("given", "warning"),
    [
        (chimney(FULL, LOWEST | {"co2_percent": 1}), "flue-diluted"),
        (chimney(FULL, LOWEST | {"temperature_c": 100}, stack={"wall_m2k_w": 10}), "flue-insulation"),
        (chimney(FULL, LOWEST | {"temperature_c": 700}, stack={"wall_m2k_w": 0.1}), "flue-warm"),
    ],
)
def test_an_unlikely_figure_does_not_keep_a_chimney_dry(given, warning):
    boiler = appliance("B23", 180, flue=ROOF | {"system": "chimney", "chimney": given})
    listed = found(study(room(**BOILER_ROOM, openings=[vent(410)]), boiler))
    assert listed - {"flue-close-wall warning"} == {"flue-draught open", f"{warning} warning"}


@pytest.mark.parametrize(
    ("flue_type", "expected"), [("B52", set()), ("B51", {"flue-outlet open"}), ("B5", {"flue-outlet open"})]
)
def test_a_type_b_with_no_fan_does_not_end_in_a_wall(flue_type, expected):
    boiler = appliance(flue_type, flue=MAKER | {"outlet": "wall"}, terminal_m=TERMINAL_M)
    assert found(study(room(**VENTED), boiler)) == expected


def test_a_chimney_does_not_end_in_a_wall():
    flue = ROOF | {"system": "chimney", "outlet": "wall", "chimney": chimney(FULL, SECOND_STAGE)}
    boiler = appliance("B23", 180, flue=flue, terminal_m=TERMINAL_M)
    assert found(study(room(**BOILER_ROOM, openings=[vent(410)]), boiler)) == {"flue-outlet open"}


@pytest.mark.parametrize("fact", ["above_roof_m", "above_edge_m"])
def test_an_outlet_stands_no_higher_than_its_flue_can_reach(fact):
    def at(height):
        return found(study(room(), appliance("C33x", flue=MAKER | {fact: height})))

    assert (at(8), at(8.1)) == (set(), {"flue-outlet open"})
