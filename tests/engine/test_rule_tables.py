"""Rule sets of the second format: tables, the baseline under them, and their own questions."""

import copy
import dataclasses
import random

import pytest

from apps.engine import calculate, parse_study, size
from apps.engine.catalogue import CATALOGUE, MATERIALS
from apps.engine.inputs import InputError
from apps.engine.pressure_tests import procedure_at
from apps.engine.rule_examples import example_faults, under_rules
from apps.engine.rules import BASELINE, GR_2003, Definition, RuleSet, label_of, parse_rule_set, rule_set_doubts
from apps.engine.rules.catalogue_figures import roughness_figure
from apps.engine.rules.coverage import coverage_of
from apps.engine.text import Text
from tests.engine.studies import segment, study
from tests.rule_files import BANDS, everything, rule_file


def rules(tables=None, **more):
    return parse_rule_set(rule_file(tables, **more))


def document(under, segments=None, supply=20, **facts):
    given = study(segments) if segments else study()
    given["networks"][0]["supply_mbar"] = supply
    return under_rules(given | {"installation": facts}, under)


def result(*args, **facts):
    return calculate(parse_study(document(*args, **facts))).networks[0]


def severities(network, rule):
    return [finding.severity for finding in network.findings if finding.rule == rule]


def refusals(file):
    with pytest.raises(InputError) as raised:
        parse_rule_set(file)
    return raised.value.faults


@pytest.mark.parametrize(("supply", "limit"), [(20, 2.0), (25, 2.0), (25.5, 2.04), (35, 2.8), (300, 24)])
def test_the_first_row_that_holds_gives_the_limit(supply, limit):
    assert result(rules({"drop-total": BANDS}), None, supply).limit_mbar == limit


def test_a_case_with_no_row_is_open_and_is_not_sized():
    gapped = rules({"drop-total": BANDS[:1]})
    network = result(gapped, None, 50)
    assert severities(network, "drop-total") == ["open"]
    assert (network.verdict, network.hydraulics_ok, network.to_dict()["limit_mbar"]) == ("incomplete", False, None)
    assert [each.severity for each in size(parse_study(document(gapped, None, 50))).networks[0].obstacles] == ["open"]


def test_a_table_can_leave_its_other_cases_to_the_value_that_it_replaces():
    file = rule_file({"drop-total": BANDS[:1]})
    file["tables"]["drop-total"]["otherwise"] = "inherit"
    assert result(parse_rule_set(file), None, 50).limit_mbar == 2.5
    assert rule_set_doubts(parse_rule_set(file)) == []


def test_a_missing_fact_never_leads_to_a_later_and_milder_row():
    by_use = rules({"drop-total": [{"when": {"building_use": ["hotel"]}, "value": 0.01}, {"value": 5}]})
    assert severities(result(by_use), "drop-total") == ["open"]
    assert severities(result(by_use, building_use="hotel"), "drop-total") == ["error"]
    assert severities(result(by_use, building_use="office"), "drop-total") == []


def test_the_velocity_limit_can_differ_by_pipe_and_sizing_keeps_it():
    slow = rules({"velocity": [{"when": {"pipe": ["copper"]}, "value": 0.5}, {"value": 6}]})
    copper, steel = ([segment("1", "2", pipe=p, size=s)] for p, s in (("copper", "28x1.5"), ("steel-medium", "DN25")))
    assert [each.limit for each in result(slow, copper).findings if each.rule == "velocity"] == [0.5]
    assert severities(result(slow, steel), "velocity") == []
    sized = calculate(size(parse_study(document(slow, copper))).study).networks[0]
    assert 0.3 < sized.segments[0].velocity_ms <= 0.5


def test_a_table_is_looked_up_once_for_each_distinct_case(monkeypatch):
    slow = rules({"velocity": [{"when": {"nominal": {"up_to": 20}}, "value": 4}, {"value": 6}]})
    chain = parse_study(document(slow, [segment(str(node), str(node + 1)) for node in range(1, 300)]))
    asked, limit = [], RuleSet.limit
    monkeypatch.setattr(RuleSet, "limit", lambda self, key, case: asked.append(key) or limit(self, key, case))
    calculate(chain)
    assert asked.count("limit.velocity") == 1


@pytest.mark.parametrize(
    ("use", "location", "expected"),
    [
        ("dwelling", "indoors", ["error"]),
        ("dwelling", "outdoors", []),
        ("dwelling", None, ["open"]),
        ("industrial", "indoors", []),
        (None, "indoors", ["open"]),
    ],
)
def test_a_pressure_cap_by_the_use_of_the_building(use, location, expected):
    cap = rules({"indoor-pressure": [{"when": {"building_use": ["dwelling"]}, "value": 25}, {"value": 300}]})
    network = result(cap, [segment("1", "2", location=location)], 100, building_use=use)
    assert severities(network, "routing-indoor-pressure") == expected


@pytest.mark.parametrize(
    ("supply", "location", "expected"),
    [(100, "indoors", []), (101, "indoors", ["open"]), (101, None, ["open"]), (101, "outdoors", [])],
)
def test_with_no_cap_a_high_pressure_that_may_be_indoors_is_open(supply, location, expected):
    network = result(rules(), [segment("1", "2", location=location)], supply)
    assert severities(network, "routing-indoor-pressure") == expected


@pytest.mark.parametrize(("litres", "settling", "duration"), [(99.9, 10, 10), (100, 30, 20), (200, 60, 30)])
def test_german_test_times_by_pipe_volume(litres, settling, duration):
    def by_volume(small, middle, large):
        bands = ({"below": 100}, {"below": 200}, {"at_least": 200})
        return [{"when": {"pipe_volume_l": b}, "value": v} for b, v in zip(bands, (small, middle, large), strict=True)]

    tables = {"tightness.settling": by_volume(10, 30, 60), "tightness.duration": by_volume(10, 20, 30)}
    german = rules(tables | {"tightness.pressure": [{"value": 150}]})
    test = procedure_at(german, 20, {"pipe_volume_l": litres}).tightness
    assert (test.pressure_mbar, test.settling_min, test.duration_min) == (150, settling, duration)
    assert procedure_at(german, 20) is None


@pytest.mark.parametrize(("litres", "drop"), [(100, 0.5), (250, 0.2), (500, 0.1), (501, None)])
def test_italian_allowed_drops_by_pipe_volume(litres, drop):
    rows = [{"when": {"pipe_volume_l": {"up_to": v}}, "value": d} for v, d in ((100, 0.5), (250, 0.2), (500, 0.1))]
    procedure = procedure_at(rules({"tightness.drop": rows}), 20, {"pipe_volume_l": litres})
    assert (procedure and procedure.tightness.allowed_drop_mbar) == drop


def test_a_rule_sets_own_questions_are_checked_and_their_words_stay_text():
    asked = rules(
        questions={
            "label": {"name": "Πινακίδα {0} {limit}", "source": "made up"},
            "depth": {"name": "Βάθος", "source": "made up", "answer": "number", "at_least": 0.6, "unit": "{m}"},
        }
    )
    assert severities(result(asked), "question") == ["open"]
    good = result(asked, answers={"label": True}, amounts={"depth": 0.6})
    assert [each for each in good.findings if each.rule.startswith("question")] == []
    bad = result(asked, answers={"label": False}, amounts={"depth": 0.59})
    messages = {each.rule: each.message() for each in bad.findings if each.severity == "error"}
    assert messages["question-label"].startswith("Πινακίδα {0} {limit}: the answer must be yes.")
    assert messages["question-depth"] == "Βάθος: at least 0.6 {m}. In the study: 0.59 {m}."


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ({"when": {"colour": ["red"]}, "value": 1}, "unknown-field"),
        ({"when": {"power_kw": {"above": 1}}, "value": 1}, "unknown-condition"),
        ({"when": {"supply_mbar": {"above": 30, "up_to": 30}}, "value": 1}, "empty-range"),
        ({"value": 5000}, "out-of-range"),
        ({"value": -1}, "out-of-range"),
        ({"value": 1, "plus": {"rate": 8, "of": "supply_mbar"}}, "out-of-range"),
        ({"value": 1, "plus": {"rate": -1, "of": "supply_mbar"}}, "out-of-range"),
        ({"value": "2*supply_mbar"}, "not-a-number"),
    ],
)
def test_a_bad_row_is_refused_by_table_and_row(row, code):
    (fault,) = refusals(rule_file({"drop-total": [BANDS[0], row]}))
    assert fault.code == code
    assert fault.message().startswith("Table “drop-total”, row 2")


def test_ten_thousand_rows_are_refused_unread():
    assert [fault.code for fault in refusals(rule_file({"drop-total": ["junk"] * 10_000}))] == ["too-large"]


def test_gaps_and_dead_rows_are_flagged():
    rows = [BANDS[0], {"when": {"supply_mbar": {"up_to": 20}}, "value": 1}]
    rows.append({"when": {"supply_mbar": {"above": 50}}, "value": 3})
    gap, dead = rule_set_doubts(rules({"drop-total": rows}))
    assert "Supply pressure above 25 up to 50 mbar" in gap.message()
    assert dead.message().startswith("Table “drop-total”, row 2: This row is never reached")


@pytest.mark.parametrize("seed", range(30))
def test_gaps_and_dead_rows_agree_with_trying_every_case(seed):
    rng, pipes = random.Random(seed), ["copper", "pe", "custom"]

    def when():
        low = rng.randint(0, 3)
        span = {rng.choice(["above", "at_least"]): low, rng.choice(["up_to", "below"]): low + rng.randint(1, 3)}
        every = {"supply_mbar": span, "pipe": rng.sample(pipes, 2), "nominal": {"above": rng.randint(0, 3)}}
        return {name: each for name, each in every.items() if rng.random() < 0.6}

    rows = [{"when": when(), "value": number + 1} for number in range(rng.randint(1, 6))]
    table, halves = rules({"velocity": rows}).tables["velocity"], [half / 2 for half in range(1, 16)]
    values = {
        table.look_up({"supply_mbar": s, "pipe": p, "nominal": n})[0] for s in halves for p in pipes for n in halves
    }
    coverage = coverage_of(table, {"pipe": pipes})
    assert bool(coverage.gaps) == (None in values)
    assert list(coverage.dead_rows) == [at for at in range(len(rows)) if at + 1 not in values]


def test_a_stored_rule_set_keeps_its_hash_when_the_baseline_gains_a_figure(monkeypatch):
    stored = GR_2003.to_dict() | {"name": "2026-v1"}
    assert (set(stored), len(stored["figures"])) == ({"name", "figures", "procedures"}, 117)
    carrying = study() | {"rules": "2026-v1@282d67371e8d1e4c", "rule_set": stored}
    monkeypatch.setitem(BASELINE, "new.figure", Definition("new.figure", Text.same("New"), Text.same("New"), "", 7))
    opened = parse_study(copy.deepcopy(carrying)).rules_in_force
    assert (label_of(opened), opened["new.figure"], opened.to_dict()) == (carrying["rules"], 7, stored)


def test_a_result_says_its_standings_and_steels_roughness_is_not_the_regulations():
    assert calculate(parse_study(study())).to_dict()["standings"] == ["second-hand", "own"]
    assert "thesis" in GR_2003.figure("roughness.steel-medium").source.en


def test_examples_judge_the_rule_set_and_are_no_part_of_its_hash():
    examples = [{"name": name, "verdict": name, "study": study()} for name in ("fail", "pass")]
    tight = {"drop-total": [{"value": 0.01}]}
    assert [fault.path for fault in example_faults(rules(tight, examples=examples))] == [("examples", 1, "verdict")]
    assert rules(tight, examples=examples).content_hash == rules(tight).content_hash


@pytest.mark.parametrize("code", ["later", "flexi"])
def test_stored_rule_sets_open_the_same_when_the_baseline_gains_a_material(monkeypatch, code):
    """The second code is one that the stored rule set had added itself."""
    first = study() | {"rules": "2026-v1@282d67371e8d1e4c", "rule_set": GR_2003.to_dict() | {"name": "2026-v1"}}
    second = under_rules(study(), parse_rule_set(everything()))
    second["networks"][0]["segments"][0] |= {"pipe": "flexi", "size": "25.5x1.125"}

    def outcomes():
        results = [calculate(parse_study(each)) for each in (first, second)]
        return [(label_of(each.study.rule_set), each.verdict, each.networks[0].segments) for each in results]

    before = outcomes()

    material = dataclasses.replace(MATERIALS["stainless"], roughness_mm=0.9)
    monkeypatch.setitem(MATERIALS, code, material)
    monkeypatch.setitem(CATALOGUE.sizes, code, dict(material.sizes))
    monkeypatch.setitem(BASELINE, f"roughness.{code}", roughness_figure(code, material))

    assert outcomes() == before
    assert (before[0][0], parse_study(first).rules_in_force[f"roughness.{code}"]) == (first["rules"], 0.9)


@pytest.mark.parametrize("said_by", ["segment", "appliance"])
def test_a_pipe_called_outdoors_that_reaches_a_room_is_held_to_the_indoor_cap(said_by):
    pipe = segment("1", "2", location="outdoors", rooms=["Κουζίνα"] if said_by == "segment" else [])
    given = document(rules({"indoor-pressure": [{"value": 25}]}), [pipe], 100)
    given["networks"][0]["rooms"] = [{"name": "Κουζίνα"}]
    if said_by == "appliance":
        given["networks"][0]["appliances"][0]["placement"] = {"room": "Κουζίνα"}
    assert severities(calculate(parse_study(given)).networks[0], "routing-indoor-pressure") == ["error"]
