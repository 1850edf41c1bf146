import itertools
import math
import random

import pytest
from msgspec.structs import replace

from apps.engine import calculate, parse_study, size
from apps.engine.catalogue import KINDS, SIZES
from apps.engine.hydraulics.checks import broken_limits
from apps.engine.hydraulics.network import solve_network
from apps.engine.prices import prices_of
from apps.engine.rule_examples import under_rules
from apps.engine.rules import parse_rule_set
from apps.engine.sizing import narrowing, search, walk
from benchmarks import milp
from benchmarks.networks import loaded_chain, random_study, zoned_study
from tests.engine.studies import appliance, segment, study, with_rules
from tests.rule_files import rule_file

FEW_SIZES = {"steel-medium": ["DN15", "DN20", "DN25", "DN32"], "copper": ["15x1", "22x1", "35x1.5"]}


def small_study(rng):
    """All that makes sizing awkward. Prices are round and in no order, so that ties abound."""
    rows = []
    for end in range(2, rng.randint(4, 7)):
        pipe, length = rng.choice(["steel-medium"] * 3 + ["copper"]), rng.choice([0, 2, 4, 8, 12, 24])
        rise = length * rng.choice([0, 0, 1, -0.25])
        fittings = rng.choice([{}, {}, {"elbow": 2}, {"meter-connection": 1}])
        row = segment(str(rng.randint(1, end - 1)), str(end), length, rng.choice(FEW_SIZES[pipe][1:]), pipe=pipe)
        row.update(rise_m=rise, fittings=fittings, locked=rng.random() < 0.15, riser=rise > 0 and rng.random() < 0.4)
        if rng.random() < 0.05:
            row.update(pipe="custom", size=None, bore_mm=24, roughness_mm=0.2)
        rows.append(row)
    loads = [(rng.choice(rows)["to"], rng.uniform(0.8, 3), rng.choice(list(KINDS))) for _ in range(rng.randint(1, 4))]
    network = {"budget": rng.choice(["total", "split"]), "supply_mbar": rng.choice([20, 20, 20, 23, 500])}
    prices = {
        pipe: {name: rank + rng.randint(0, 2) for rank, name in enumerate(names)} for pipe, names in FEW_SIZES.items()
    }
    appliances = [appliance(*load) for load in loads]
    return parse_study(study(rows, appliances, network, prices=prices, simultaneity=rng.choice(["none", "table"])))


def keeps_margin(network, solved, share):
    arriving = {row.to: (index, row) for index, row in enumerate(solved.segments)}
    regulated = {each.node for each in network.regulators}
    ends = [(each.node, each.min_mbar) for each in network.appliances if each.node not in regulated]
    for node, minimum in ends + [(each.node, each.min_inlet_mbar) for each in network.regulators]:
        index, row = arriving[node]
        limits = solved.zone_of(index).limits
        spent = [
            (row.dp_from_meter_mbar, limits.total_mbar),
            (row.dp_from_meter_mbar, row.supply_mbar - (minimum or 0)),
        ]
        spent += [(row.dp_mains_mbar, 0.8), (row.dp_branch_mbar, 0.5)] if limits.split else []
        if row.flow_m3h and any(drop > share * limit for drop, limit in spent):
            return False
    return True


def brute_force(parsed, margin, min_dn):
    """The cost and the worst drop of the best sizing, by trying them all from the cheapest up."""
    network, prices, share = parsed.networks[0], prices_of(parsed), 1 - margin / 100
    outlets = {each.node: each.outlet_mbar for each in network.regulators}
    fixed = [each.locked or each.pipe == "custom" for each in network.segments]
    variants = [
        [each]
        if locked
        else [replace(each, size=n) for n in FEW_SIZES[each.pipe] if SIZES[each.pipe][n].nominal >= min_dn]
        for each, locked in zip(network.segments, fixed, strict=True)
    ]
    costed = [(sum(map(prices.segment_cost, segments)), segments) for segments in itertools.product(*variants)]
    passing = []
    for cost, segments in sorted(costed, key=lambda pair: pair[0]):
        if passing and cost > passing[0][0]:
            break
        nominal = [SIZES[each.pipe][each.size].nominal if each.size else 20 for each in segments]
        feeders = [
            (index, up) for index, up in enumerate(network.tree.parent) if up >= 0 and segments[up].to not in outlets
        ]
        if any(nominal[index] > nominal[up] and not (fixed[index] and fixed[up]) for index, up in feeders):
            continue
        candidate = replace(network, segments=segments)
        solved = solve_network(parsed, candidate)
        if not any(broken_limits(candidate, solved)) and keeps_margin(candidate, solved, share):
            passing.append((cost, max(each.dp_mbar for each in solved.appliances)))
    return min(passing, default=None)


@pytest.fixture(params=[0, 6, walk.MOST_STEPS], ids=["arrays", "both", "walked"])
def either_way(request, monkeypatch):
    """A small network would only be walked, so these put the arrays to the same tests."""
    monkeypatch.setattr(walk, "MOST_STEPS", request.param)


def test_walking_and_arrays_choose_the_same_sizes(monkeypatch):
    documents = [zoned_study(40, seed, budget=budget) for seed in range(6) for budget in ("total", "split")]
    studies = [*map(parse_study, documents), *(small_zoned_study(random.Random(seed)) for seed in range(200))]
    studies += [small_study(random.Random(seed)) for seed in range(250)]
    walked = [size(each).study for each in studies]
    for steps in (0, 6):
        monkeypatch.setattr(walk, "MOST_STEPS", steps)
        assert [size(each).study for each in studies] == walked


def test_against_brute_force_with_ties_settled_by_the_smaller_drop():
    sized = 0
    for seed in range(250):
        rng = random.Random(seed)
        parsed, margin, min_dn = small_study(rng), rng.choice([0, 0, 30, 60]), rng.choice([0, 0, 0, 20])
        best, sizing = brute_force(parsed, margin, min_dn), size(parsed, margin, min_dn)
        assert sizing.ok == (best is not None), seed
        if best is None:
            assert sizing.study == parsed
            assert sizing.networks[0].obstacles[0].message("el")
            assert sizing.networks[0].remedies
        else:
            result = calculate(sizing.study).networks[0]
            assert result.hydraulics_ok
            assert (sizing.cost, result.worst_dp_mbar) == (best[0], pytest.approx(best[1], abs=1e-9)), seed
            sized += 1
    assert 150 < sized < 240


@pytest.mark.parametrize("seed", range(12))
def test_against_milp(seed):
    rng = random.Random(seed)
    network = [{"budget": "total"}, {"budget": "split"}, {"supply_mbar": 23}][seed % 3]
    document = random_study(22, seed, reach=rng.choice([None, 3]), **network)
    for row in document["networks"][0]["segments"]:
        row.update(pipe=rng.choice(["steel-medium", "steel-heavy", "copper"]), riser=row["rise_m"] > 3)
    document["networks"][0]["segments"][0].update(pipe="pe", size="90x8.2", locked=True)
    parsed, margin, min_dn = parse_study(document), rng.choice([0, 10]), rng.choice([0, 15])
    answer, sizing = milp.solve(milp.build(parsed, margin, min_dn)), size(parsed, margin, min_dn)
    assert answer.success
    assert float(sizing.cost) == pytest.approx(answer.fun, rel=1e-9)
    assert calculate(sizing.study).hydraulics_ok


def small_zoned_study(rng):
    """Regulators anywhere, devices, minimum pressures, and a total that is less than mains plus branch."""
    document = small_study(rng).to_dict()
    head = document["networks"][0]
    head["supply_mbar"], head["regulators"] = rng.choice([20, 20, 23, 200]), []
    supply = {"1": head["supply_mbar"]}
    for row in head["segments"]:
        before = supply[row["to"]] = supply[row["from"]]
        if rng.random() < 0.25:
            supply[row["to"]] = min(before - 1, 20)
            minimum = rng.choice([None, before - rng.uniform(0.1, 1.5)])
            head["regulators"].append({"node": row["to"], "outlet_mbar": supply[row["to"]], "min_inlet_mbar": minimum})
        if rng.random() < 0.2:
            row["devices"] = [{"kind": "filter", "kv": rng.uniform(6, 30)}]
    for each in head["appliances"]:
        each["min_mbar"] = rng.choice([None, supply[each["node"]] - rng.uniform(-0.05, 1.3)])
    table = {"drop-total": [{"value": rng.choice([0.45, 0.7, 1.0])}]}
    return parse_study(under_rules(document, parse_rule_set(rule_file(table))) if rng.random() < 0.5 else document)


def test_zones_devices_and_minimums_against_brute_force():
    sized = 0
    for seed in range(200):
        rng = random.Random(seed)
        parsed, margin = small_zoned_study(rng), rng.choice([0, 0, 20])
        best, sizing = brute_force(parsed, margin, 0), size(parsed, margin)
        assert (sizing.cost if sizing.ok else None) == (best and best[0]), seed
        assert calculate(sizing.study).hydraulics_ok if sizing.ok else sizing.networks[0].obstacles[0].message("el")
        sized += sizing.ok
    assert 80 < sized < 190


@pytest.mark.parametrize("seed", range(12))
def test_zones_devices_and_minimums_against_milp(seed):
    document = zoned_study(22, seed, budget="split" if seed % 3 else "total")
    if seed % 2:
        rows = [{"when": {"supply_mbar": {"up_to": 20}}, "value": 0.9}, {"value": 3}]
        document = under_rules(document, parse_rule_set(rule_file({"drop-total": rows})))
    parsed, margin = parse_study(document), 10 * (seed % 4)
    answer, sizing = milp.solve(milp.build(parsed, margin)), size(parsed, margin)
    assert float(sizing.cost) == pytest.approx(answer.fun, rel=1e-9)
    assert calculate(sizing.study).hydraulics_ok


@pytest.mark.parametrize("seed", range(4))
def test_at_the_very_edge_of_a_minimum(seed, either_way):
    document = random_study(12, seed, reach=2, supply_mbar=50)
    first = size(parse_study(document))
    arriving = [each.pressure_mbar for each in calculate(first.study).networks[0].appliances]

    def cost_with(minimums):
        for each, minimum in zip(document["networks"][0]["appliances"], minimums, strict=True):
            each["min_mbar"] = minimum
        return size(parse_study(document)).cost

    assert cost_with(arriving) == first.cost
    assert cost_with([math.nextafter(each, 99) for each in arriving]) > first.cost


def test_an_unreachable_minimum_is_named():
    [obstacle] = size(parse_study(study(None, [appliance("2", min_mbar=20)]))).networks[0].obstacles
    assert (obstacle.rule, obstacle.where, obstacle.limit) == ("pressure-low", "2", 0)


@pytest.mark.parametrize("seed", range(10))
def test_at_the_very_edge_of_a_limit(seed, either_way):
    document = random_study(15, seed, reach=2)
    first = size(parse_study(document))
    drop = calculate(first.study).networks[0].worst_dp_mbar

    def sized_for(limit):
        limits = {"limit.drop-total": limit, "limit.drop-mains": 0, "limit.drop-branch": 0}
        sizing = size(parse_study(with_rules(document, limits)))
        assert calculate(sizing.study).hydraulics_ok
        return sizing.cost

    assert sized_for(drop) == first.cost
    assert sized_for(math.nextafter(drop, 0)) > first.cost


def test_a_search_that_cannot_remember_everything_finds_the_same_optimum(monkeypatch):
    parsed, passes = parse_study(loaded_chain(60, 1) | {"simultaneity": "none"}), []
    whole = size(parsed, 90, progress=passes.append)
    monkeypatch.setattr(search, "POINTS_REMEMBERED", 3000)
    assert size(parsed, 90, progress=passes.append).cost == whole.cost
    assert len(passes) > 2 * 60


@pytest.mark.parametrize("seed", range(12))
def test_ruling_sizes_out_first_changes_no_optimum(seed, monkeypatch):
    rng = random.Random(seed)
    document = loaded_chain(60, seed) if seed % 2 else random_study(60, seed, reach=2)
    for row in document["networks"][0]["segments"][1:]:
        row.update(pipe=rng.choice(["steel-medium", "copper"]), length_m=round(row["length_m"]), rise_m=0)
        row.update({"pipe": "steel-medium", "size": "DN80", "locked": True} if rng.random() < 0.03 else {})
    parsed, margin = parse_study(document), 30
    plain = size(parsed, margin).networks[0].after
    monkeypatch.setattr(narrowing, "DEEP", 1)
    quick = size(parsed, margin).networks[0].after
    assert quick.cost == plain.cost is not None
    assert quick.to_dict()["worst_dp_mbar"] == pytest.approx(plain.to_dict()["worst_dp_mbar"], abs=1e-9)


def test_a_deep_chain_with_another_flow_in_every_segment_takes_one_pass():
    steps = []
    sizing = size(parse_study(loaded_chain(1000, 1)), progress=steps.append)
    # The optimum that the search finds with no size ruled out, in three passes and fifty times as long.
    assert (float(sizing.cost), len(steps)) == (pytest.approx(58878.133524, abs=1e-5), 1000)
