import pytest

from apps.engine import calculate, parse_study
from apps.engine.hydraulics.profile import pressure_plots
from apps.engine.rule_examples import under_rules
from apps.engine.rules import parse_rule_set
from apps.engine.standard_sheets import sheet_1
from apps.engine.study.equipment import DEVICE_KINDS
from apps.engine.typical_jobs import job_example
from apps.projects.report.blocks import Table
from apps.projects.report.chimneys import chimney_blocks
from apps.projects.report.description import description
from apps.projects.report.hydraulic_checks import hydraulic_rows
from apps.projects.report.naming import state_cell
from apps.projects.report.networks import network_section
from tests.engine.studies import segment, solved, study
from tests.engine.test_typical_jobs import changed
from tests.hotel import hotel
from tests.projects.report.test_content import described, sections, words_of
from tests.rule_files import BANDS, rule_file


def lines(document):
    sheet = sheet_1(solved(document))
    return [each.en for each in sheet.head], [[cell.written("en") for cell in row] for row in sheet.rows]


def test_sheet_1_shows_each_zone_s_limit_and_each_device_s_loss():
    head, rows = lines(hotel())
    assert head[1:4] == ["Allowed drop: 15 mbar", "After the regulator at node 3: 25 mbar", "Allowed drop: 1.25 mbar"]
    limits = {row[0]: row[16].partition(" ≤ ")[2] for row in rows if row[0]}
    assert limits == {"1-2": "", "2-3": "15", "3-4": "", "4-5": "1.25", "4-6": "1.25"}
    losses = {row[1]: row[12] for row in rows if not row[0]}
    assert (losses["Filter"], losses["Solenoid valve"]) == (f"{0.7936 * (21.2 / 60) ** 2:.3f}", "0.160")


def test_a_limit_that_is_open_is_never_printed_as_a_figure():
    tables = {"drop-total": BANDS[:1], "velocity": [{"when": {"pipe": ["copper"]}, "value": 5}]}
    pipes = [segment("1", "2"), segment("2", "3", pipe="copper", size="22x1")]
    document = under_rules(study(pipes, network={"supply_mbar": 50}), parse_rule_set(rule_file(tables)))
    head, (steel, copper) = lines(document)
    assert "Allowed drop: not known" in head
    assert (steel[8][-3:], steel[16][-3:], copper[8][-3:]) == ("(?)", "(?)", "≤ 5")
    result = calculate(parse_study(document))
    chapters = network_section(result.study, 0, result.networks[0], "en"), description(result, "", "en")
    assert not any("2.5 mbar" in words or "≤ 2.5" in words for words in map(words_of, chapters))


def test_the_plots_follow_the_worst_path_through_the_regulator():
    network = solved(hotel())
    high, low = (plot.series[0] for plot in pressure_plots(network.hydraulics))
    assert (high.x, low.x[:2]) == ((0, 40, 43), (43, 49))
    assert (high.y[0], high.y[-1], low.y[0]) == (300, network.regulators[0].inlet_mbar, 25)
    assert low.y[-1] == min(each.pressure_mbar for each in network.appliances)


def test_the_description_has_a_sentence_for_each_device_and_a_test_for_each_zone():
    words = described(hotel())
    assert "At node 3 a regulator (R 40) lowers the pressure from 300 to 25 mbar" in words
    assert "Segment 4-5 has a solenoid valve (EV 50)" in words
    assert "The rule set has no test procedure for a supply of 300 mbar" in words
    assert "Pipes at 25 mbar. Source: Δ3/Α/11346, ΦΕΚ Β΄ 963/15-07-2003\nStrength test | 1000 | 10 | 10" in words
    every = study([segment("1", "2", devices=[{"kind": kind, "name": "XYZ"} for kind in DEVICE_KINDS])])
    assert described(every, "el").count("(XYZ)") == len(DEVICE_KINDS)


def test_the_tables_say_what_is_broken_or_not_known():
    document = hotel()
    head = document["networks"][0]
    head["regulators"][0]["max_flow_m3h"] = 24
    del head["segments"][3]["devices"][0]["kv"]
    words = words_of(sections(document)["Network N1: Hotel"])
    assert "| 50 – 500 | 25 | 24.20 / 24 | ✗ Broken" in words.replace("\xa0", " ")
    assert "4-5 | Filter | up to 500 mbar | 21.20 | ? | ? Open" in words.replace("\xa0", " ")


@pytest.mark.parametrize(
    ("job", "changes", "claim", "doubt"),
    [
        ("flat", {"networks.0.segments.2.location": "indoors"}, "needs no room and no air", "marked as indoors"),
        ("flat", {"networks.0.appliances.0.flue_type": "B51"}, "keep the least distances", "wind can drive"),
        ("hotel", {"networks.0.segments.1.rise_m": 40}, "laid only in the ground", "climbs or falls steeply"),
    ],
)
def test_the_description_does_not_claim_what_is_in_doubt(job, changes, claim, doubt):
    sound, doubted = (
        words_of(description(calculate(parse_study(changed(job_example(job), each))), "", "en"))
        for each in ({}, changes)
    )
    assert (claim in sound, doubt in sound) == (True, False)
    assert (claim in doubted, doubt in doubted, "were not given" in doubted) == (False, True, False)


def test_a_device_with_no_highest_pressure_is_not_ticked_as_met():
    def outcome(changes):
        [result] = calculate(parse_study(changed(job_example("hotel"), changes))).networks
        return next(state for demand, _, state in hydraulic_rows(result) if "highest pressure" in demand.en)

    assert outcome({}) == state_cell("pass")
    assert outcome({"networks.0.segments.2.devices.2.max_mbar": None}) == state_cell("warning")


@pytest.mark.parametrize(("outer_mm", "ticked"), [(310, True), (252, False)])
def test_a_chimney_that_passes_only_on_an_impossible_wall_gets_no_tick(outer_mm, ticked):
    wall = {"networks.0.appliances.0.placement.flue.chimney.chimney.outer_mm": outer_mm}
    result = calculate(parse_study(changed(job_example("boiler-room"), wall)))
    states = {each.state for each in result.networks[0].inspection.checks if each.rule.code == "flue-draught"}
    assert states == {"pass" if ticked else "open"}
    [*_, loads] = (block for block in chimney_blocks(result) if isinstance(block, Table))
    assert loads.rows[-1][1:] == [state_cell("pass" if ticked else "open")] * 2
