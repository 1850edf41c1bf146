from apps.engine import calculate, parse_study
from apps.engine.typical_jobs import job_example
from apps.reviews.comparison import changes_between
from apps.reviews.unusual import remarks_on
from tests.engine.test_typical_jobs import CHIMNEY, FIRST, NET, ROOM, changed


def unusual(changes):
    remarks = remarks_on(calculate(parse_study(changed(job_example("boiler-room"), changes))))
    return {(each.kind, each.code) for each in remarks}


def test_what_excuses_a_room_or_only_just_meets_its_rule_is_unusual():
    usual = unusual({})
    assert ("choice", "chimney") in usual
    assert unusual({f"{ROOM}.openings.0.area_cm2": 220}) - usual == {("near-limit", "ventilation-air")}
    assert unusual({f"{ROOM}.extractor": True, f"{ROOM}.lockout": True}) - usual == {("choice", "lockout")}
    assert unusual({f"{NET}.rooms": [], f"{FIRST}.placement.location": "outdoors"}) - usual == {("choice", "outdoors")}


def test_a_changed_vent_and_chimney_are_in_the_comparison():
    before = job_example("boiler-room")
    after = changed(before, {f"{ROOM}.openings.0.area_cm2": 220, f"{CHIMNEY}.loads.1.temperature_c": 150})
    changes = changes_between(parse_study(before), parse_study(after))
    assert {(each.before.en, each.after.en) for each in changes} == {("300 cm²", "220 cm²"), ("145 °C", "150 °C")}
