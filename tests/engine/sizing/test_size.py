from decimal import Decimal

import pytest

from apps.engine import StudyError, calculate, parse_study, size
from apps.engine.catalogue import FITTINGS, SIZES
from apps.engine.inputs import InputError
from apps.engine.prices import EXAMPLE_PRICES, PriceList, prices_of
from apps.engine.sizing import cost_curve, search
from apps.engine.typical_jobs import job_example
from benchmarks.networks import loaded_chain, random_study
from tests.engine.studies import appliance, sample, segment, study

STEEL = "steel-medium"


def sizes(sizing):
    return [each.size for each in sizing.study.networks[0].segments]


def test_the_sample_building_is_lighter_and_has_no_fat_stub():
    before = parse_study(sample())
    sizing = size(before)
    assert calculate(sizing.study).hydraulics_ok
    assert sizing.weight_kg + sizing.savings_kg == pytest.approx(138.8, abs=0.05)
    assert 0.15 < sizing.savings_kg / 138.8 < 0.3
    assert sizing.savings > 0
    assert max(SIZES[s.pipe][s.size].nominal for n in sizing.study.networks for s in n.segments) <= 25
    assert not any(network.changes for network in size(sizing.study).networks)


def test_cost_counts_length_fittings_and_copies():
    rows = [segment("1", "2", 2.5, "DN25", fittings={"elbow": 2, "ball-valve": 1})]
    prices = {"prices": {STEEL: {"DN20": 4.1, "DN25": 6}}, "fitting_prices": {STEEL: {"DN20": {"ball-valve": 9}}}}
    sizing = size(parse_study(study(rows, network={"copies": 3}, **prices)))
    assert sizes(sizing) == ["DN20"]
    assert sizing.cost == Decimal("70.05")  # 3 × (2.5 × 4.1 + 2 × 0.5 × 4.1 + 9)
    assert sizing.savings == Decimal("1.95")  # 3 × (2.5 + 3 × 0.5) × 6 = 72 before


def test_which_prices_hold():
    firm = PriceList.from_fields({STEEL: {"DN20": 1}}, {STEEL: {"DN20": {"elbow": 2, "reducer": 3}}})
    assert prices_of(parse_study(study()), firm) is firm
    assert prices_of(parse_study(study(prices={"copper": {"22x1": 5}})), firm).per_metre(STEEL, "DN20") is None
    mixed = prices_of(parse_study(study(fitting_prices={STEEL: {"DN20": {"elbow": 0}}})), firm)
    assert [mixed.fitting(STEEL, "DN20", name) for name in ("elbow", "reducer", "tee-branch")] == [0, 3, Decimal("0.5")]
    assert prices_of(parse_study(study(**firm.to_fields()))) == firm


def test_the_example_list_prices_everything_dearer_by_size():
    for pipe, names in SIZES.items():
        for row in [[EXAMPLE_PRICES.fittings[pipe][name][fitting] for name in names] for fitting in FITTINGS]:
            assert row == sorted(set(row))


def test_only_the_chosen_network_and_only_its_sizes_change():
    document = sample()
    document["networks"][5]["segments"][0].update(id="kept", length_m="0,15")
    sizing = size(parse_study(document), networks=[5])
    written = sizing.applied_to(document)
    assert parse_study(written) == sizing.study
    assert written["networks"][:5] == document["networks"][:5]
    assert written["networks"][5]["segments"][0] == {**document["networks"][5]["segments"][0], "size": "DN25"}


def test_a_study_with_no_sizes_is_sized_and_has_no_savings():
    report = size(parse_study(study([segment("1", "2", size=None)]))).to_dict()
    assert (report["savings"], report["savings_kg"], report["networks"][0]["changes"][0]["size"]) == (
        None,
        None,
        "DN15",
    )


def test_it_warns_of_an_unconfirmed_value_and_of_a_rule_that_the_new_size_breaks():
    document = study([segment("1", "2", 5, "54x2", pipe="copper")], installation={"support_spacing_m": 3})
    assert calculate(parse_study(document)).ok
    assert {each.rule for each in size(parse_study(document)).networks[0].cautions} == {
        "unconfirmed",
        "supports-spacing",
    }


LONG = segment("1", "2", 40)


@pytest.mark.parametrize(
    ("document", "options", "obstacle", "remedy"),
    [
        (study([{**LONG, "locked": True}]), {}, "1 → 2, the least drop that can be reached in all is 1.41", "Unlock"),
        (study([{**LONG, "locked": True, "length_m": 35}]), {"margin_percent": 10}, "1.17 mbar is allowed", "margin"),
        (study([LONG], prices={STEEL: {"DN20": 1}}), {}, "least drop", "Give a price"),
        (study([LONG], prices={}), {}, "No size that segment 1-2", "Give a price"),
        (study([segment("1", "2", 40, rise_m=-40)]), {}, "1.600 mbar; 1.3 mbar is allowed", "Shorten"),
        (study(appliances=[appliance("2", 430)]), {}, "even at DN150, the velocity is 6.32", "divide the load"),
        (study([segment("1", "2", 1, "DN10", locked=True)]), {}, "locked at DN10, the velocity", "Unlock"),
        (study([segment("1", "2", riser=True)], network={"budget": "split"}), {}, "In the riser 1-2", "total budget"),
        (study([{**LONG, "length_m": 20, "locked": True}], network={"budget": "split"}), {}, "in the branch", "Unlock"),
        (
            study([segment("1", "2", locked=True), segment("2", "3")]),
            {"min_dn": 25},
            "2-3 needs at least DN25, but 1-2, which feeds it, is locked at DN20",
            "Lower the smallest",
        ),
        (
            study([{**LONG, "locked": True}], prices={STEEL: {"DN20": 1}}),
            {},
            "Locked on this path: 1-2",
            "together: Unlock the locked segments. Give a price for the sizes that have none.",
        ),
    ],
)
def test_when_nothing_passes_it_says_what_is_in_the_way(document, options, obstacle, remedy):
    sizing = size(parse_study(document), **options)
    (network,) = sizing.to_dict()["networks"]
    assert (sizing.ok, sizing.study) == (False, parse_study(document))
    assert obstacle in network["obstacles"][0]["message"]
    assert remedy in network["remedies"][0]


def test_one_hopeless_network_does_not_stop_the_others():
    document = sample()
    document["networks"][0]["appliances"][0]["flow_m3h"] = 500
    sizing = size(parse_study(document))
    assert [(network.ok, bool(network.changes)) for network in sizing.networks] == [(False, False)] + [(True, True)] * 5


def test_what_is_refused():
    with pytest.raises(StudyError, match="2001 segments"):
        size(parse_study(random_study(2001, 1)))
    with pytest.raises(StudyError, match="segment 1-2, size: The segment is locked"):
        size(parse_study(study([segment("1", "2", size=None, locked=True)])))
    for margin in (-1, 100, float("nan")):
        with pytest.raises(InputError, match="margin_percent"):
            size(parse_study(study()), margin)


def test_a_search_past_its_bound_stops_and_proposes_nothing(monkeypatch):
    monkeypatch.setattr(search, "MOST_POINTS_AT_ONCE", 20)
    with pytest.raises(StudyError, match="more time or memory than allowed"):
        size(parse_study(loaded_chain(60, 1)), 90)


def test_progress_rises_to_one_and_can_cancel():
    shares = []
    size(parse_study(sample()), progress=shares.append)
    assert shares == [done / 28 for done in range(1, 29)]
    with pytest.raises(ZeroDivisionError):
        size(parse_study(sample()), progress=lambda share: share / 0)


def test_the_cost_curve_holds_optima_and_ends_where_nothing_passes():
    parsed = parse_study(study([segment("1", "2", 30, rise_m=-20)]))
    curve = cost_curve(size(parsed, 12.5))
    # The fall alone takes 0.8 of the 1.3 mbar, which leaves a margin of 38 % at most.
    assert [point.margin_percent for point in curve] == [0, 5, 10, 12.5, 15, 20, 25, 30]
    assert [point.cost for point in curve] == [size(parsed, point.margin_percent).cost for point in curve]
    assert curve[-1].cost > curve[0].cost


def test_a_zoned_sizing_names_its_resized_devices_and_starts_the_worst_path_at_the_regulator():
    [network] = size(parse_study(job_example("hotel")), 10).to_dict()["networks"]
    resized = {f"{each['from']}-{each['to']}" for each in network["changes"]}
    cautioned = {each["where"] for each in network["cautions"] if each["rule"] == "device-resized"}
    assert cautioned == resized & {"3-4", "4-5", "5-7"} != set()
    assert network["after"]["worst_path"][:2] == ["4", "5"]
