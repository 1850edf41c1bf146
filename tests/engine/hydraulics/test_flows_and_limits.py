import math

import pytest

from apps.engine import StudyError, calculate, parse_study
from tests.engine.studies import appliance, found, segment, solved, study, with_rules


def errors(network):
    hydraulic = [each for each in network.findings if each.rule == "velocity" or each.rule.startswith("drop-")]
    assert network.hydraulics_ok == (not hydraulic)
    return {(each.rule, each.where) for each in hydraulic}


@pytest.mark.parametrize(
    ("kind", "factors"),
    [
        ("cooker", [0.621, 0.448, 0.371, 0.325, 0.294, 0.294]),
        ("water-heater", [1, 0.607, 0.456, 0.373, 0.320, 0.320]),
        ("space-heater", [1, 0.8, 0.703, 0.641, 0.597, 0.597]),
        ("boiler", [1, 0.883, 0.822, 0.782, 0.752, 0.752]),
        ("commercial", [1] * 6),
    ],
)
def test_the_simultaneity_table(kind, factors):
    for count, factor in enumerate(factors, 1):
        network = solved(study(appliances=[appliance("2", 1.5, kind)] * count, simultaneity="table"))
        assert network.segments[0].flow_m3h == pytest.approx(1.5 * count * factor)
        assert any("Simultaneity" in each.message() for each in found(network, "unconfirmed")) == (count > 1)


def test_kinds_are_counted_apart_and_added():
    appliances = [appliance("2", 1.2, "cooker"), appliance("2"), appliance("2")]
    got = solved(study(appliances=appliances, simultaneity="table")).segments[0].flow_m3h
    assert got == pytest.approx(1.2 * 0.621 + 5.6 * 0.883)


def test_a_peak_is_never_less_than_one_appliance_or_a_segment_below():
    rows = [segment("1", "2"), segment("2", "3"), segment("3", "4")]
    appliances = [appliance("4", 10, "water-heater"), *[appliance(node, 0.1, "water-heater") for node in "234"]]
    assert [each.flow_m3h for each in solved(study(rows, appliances, simultaneity="table")).segments] == [10] * 3


def test_a_flow_is_estimated_from_the_power_and_says_so():
    appliances = [appliance("2", None, power_kw=17), appliance("2", None, "cooker", power_kw=9.2)]
    network = solved(study(appliances=[*appliances, appliance("2", 1, power_kw=100)]))
    assert [each.flow_m3h for each in network.appliances] == [2, 1, 1]
    assert len(found(network, "flow-estimated")) == 2


def test_figures_that_contradict_each_other_are_doubted():
    def doubted(flow, route):
        network = solved(study([segment("1", "2", 3, rise_m=1, route=route)], [appliance("2", flow, power_kw=24)]))
        return [bool(found(network, rule)) for rule in ("flow-below-power", "route-differs")]

    assert doubted(1.89, "2 m east, 1 m up") == [False, False]
    assert doubted(0.28, "20 m east, 1 m up") == doubted(1.88, "2 m east, 1 m down") == [True, True]


@pytest.mark.parametrize(
    ("route", "typed"),
    [("2 east ,5 up", [",5"]), ("2α .5π", [".5"]), ("2 east, 0,5 up", []), ("2 east,5 up", []), (",5 up 2 east", [])],
)
def test_a_sign_that_could_part_two_runs_is_doubted(route, typed):
    network = solved(study([segment("1", "2", 2.5, rise_m=0.5, route=route)]))
    doubts = [each.message() for each in found(network, "route-doubtful")]
    assert [each.split(". Type")[0] for each in doubts] == [
        f"In the route of segment 1-2, “{each}” was read as 0{each}" for each in typed
    ]


def test_a_capped_end_has_no_flow_and_a_warning():
    network = solved(study([segment("1", "2"), segment("2", "3", 50, rise_m=-50), segment("3", "4")]))
    assert [each.flow_m3h for each in network.segments] == [2.8, 0, 0]
    assert [each.where for each in found(network, "capped-end")] == ["3-4"]
    assert errors(network) == set()


def test_a_network_with_no_appliance_is_no_pass():
    assert found(solved(study(appliances=[])), "no-appliance")[0].severity == "open"


@pytest.mark.parametrize(("supply", "limit"), [(18, 1.3), (20, 1.3), (22, 1.1), (100, 5), (1000, 50)])
def test_the_total_limit_follows_the_supply(supply, limit):
    assert solved(study(network={"supply_mbar": supply})).limit_mbar == pytest.approx(limit)


def test_velocity_is_compared_unrounded_and_never_shown_as_its_limit():
    at_limit = 6 * 3600 * math.pi * 0.0217**2 / 4
    assert errors(solved(study(appliances=[appliance("2", at_limit * 0.99999)]))) == set()
    network = solved(study(appliances=[appliance("2", at_limit * 1.00001)]))
    assert errors(network) == {("velocity", "1-2")}
    assert "6,0001 m/s" in found(network, "velocity")[0].message("el")
    assert (network.ok, network.verdict) == (False, "fail")


def test_a_drop_equal_to_its_limit_passes_and_the_next_float_does_not():
    document = study([segment("1", "2", 30)])
    drop = solved(document).worst_dp_mbar
    parts = {"limit.drop-mains": 0, "limit.drop-branch": 0}
    assert errors(solved(with_rules(document, {"limit.drop-total": drop, **parts}))) == set()
    tighter = with_rules(document, {"limit.drop-total": math.nextafter(drop, 0), **parts})
    assert errors(solved(tighter)) == {("drop-total", "2")}


def test_an_appliance_midway_is_checked_although_the_pipe_gains_further_up():
    rows = [segment("1", "2", 34), segment("2", "3", 20, "DN40", rise_m=20)]
    assert errors(solved(study(rows, [appliance("2"), appliance("3", 0.5)]))) == {("drop-total", "2")}


def fork(main=1, branch=1, count=2, **network):
    # A metre of DN20 loses 0.035 mbar at 2.8 m³/h.
    rows = [segment("1", "2", main), segment("2", "a", branch), *(segment("2", f"b{n}") for n in range(1, count))]
    return study(rows, [appliance("a"), *(appliance(f"b{n}", 1e-4) for n in range(1, count))], network)


def test_a_split_budget_holds_mains_and_branches_apart():
    assert errors(solved(fork(main=25, budget="split"))) == {("drop-mains", "a"), ("drop-mains", "b1")}
    assert errors(solved(fork(branch=16, budget="split"))) == {("drop-branch", "a")}
    assert errors(solved(fork(main=22, branch=14, budget="split"))) == set()


def test_the_budget_splits_by_itself_above_four_appliances():
    assert errors(solved(fork(branch=16, count=4))) == set()
    assert errors(solved(fork(branch=16, count=5))) == {("drop-branch", "a")}
    chosen = solved(fork(branch=16, count=5, budget="total"))
    assert errors(chosen) == set()
    assert found(chosen, "total-chosen")


def test_a_split_has_no_effect_above_20_mbar():
    network = solved(fork(branch=16, budget="split", supply_mbar=50))
    assert errors(network) == set()
    assert found(network, "split-no-effect")


def test_a_riser_must_pay_for_its_losses():
    def riser(size, budget):
        return solved(study([segment("1", "2", 3, size, rise_m=3, riser=True)], network={"budget": budget}))

    assert errors(riser("DN20", "split")) == set()
    assert errors(riser("DN15", "split")) == {("drop-riser", "1-2")}
    assert errors(riser("DN15", "total")) == set()
    assert found(riser("DN15", "total"), "riser-no-effect")


def test_a_study_with_no_size_is_read_but_not_calculated():
    unsized = parse_study(study([segment("1", "2", size=None)]))
    with pytest.raises(StudyError, match="Network “Flat”, segment 1-2, size: The segment has no size"):
        calculate(unsized)


def test_any_depth_works():
    rows = [segment(str(n), str(n + 1), 0.001) for n in range(1, 5001)]
    deep, whole = solved(study(rows, [appliance("5001")])), solved(study([segment("1", "2", 5)]))
    assert deep.worst_dp_mbar == pytest.approx(whole.worst_dp_mbar)
    assert len(deep.worst_path) == 5000


def test_a_result_is_written_where_a_segment_serves_none_of_a_kind():
    rows = [segment("1", "2", 2), segment("2", "3", 2), segment("2", "4", 2)]
    appliances = [appliance("3", 1, "cooker"), appliance("4", 2, "water-heater")]
    written = calculate(parse_study(study(rows, appliances, simultaneity="table"))).to_dict()
    assert [each["flow_m3h"] for each in written["networks"][0]["segments"]][2] == 2
