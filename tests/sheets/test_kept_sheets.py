"""What engineers write in and around a table. Each gives the figures of the clean table, or a question."""

import pytest

from apps.engine import calculate, parse_study
from apps.engine.typical_jobs import job_example
from apps.sheets.studies import results_workbook
from tests.sheets.test_own_sheets import HEAD, ITS_ANSWERS, SHEET_1, asked, figures, imported, loads, table, workbook

ROWS = [
    [1, 2, 6.5, "steel-medium", "DN25", 2, "", ""],
    [2, 3, 3.25, "steel-medium", "DN20", 1, "λέβητας", 2.8],
    [2, 4, 4.5, "steel-medium", "DN15", 3, "κουζίνα", 1.2],
]
CLEAN = table(*ROWS)


def exported(job):
    original = calculate(parse_study(job_example(job)))
    read = imported(results_workbook(original, "el"))
    return original.networks[0], calculate(read.study).networks[0], read.notes


@pytest.mark.parametrize("job", ["boiler-room", "restaurant"])
def test_our_own_sheet_1_keeps_the_loss_of_its_devices(job):
    before, after, _ = exported(job)
    assert any(segment.devices for segment in after.network.segments)
    assert after.worst_dp_mbar == pytest.approx(before.worst_dp_mbar)


def test_our_own_sheet_1_keeps_its_regulator_and_says_which_loss_it_lacks():
    _, after, notes = exported("hotel")
    assert [(each.node, each.outlet_mbar) for each in after.network.regulators] == [("4", 25)]
    assert any("“Ενδιάμεσος μετρητής” was read as a device" in note.en for note in notes)
    assert any("devices" in each.path and each.severity == "open" for each in after.findings)


@pytest.mark.parametrize("words", ["Φίλτρο", "Μανόμετρο", "Βαλβίδα αντεπιστροφής"])
def test_a_line_with_only_a_loss_is_a_device_whose_rating_is_wanted(words):
    sheet = f"Τμήμα;Είδος;ΣV;Μήκος;DN;Σζ;Δp\n1-2;λέβητας;2,8;6;25;2;0,1\n;{words};;;;;0,9"
    (network,) = calculate(imported(sheet, {"pipe": "steel-medium"}).study).networks
    assert any("devices" in each.path and each.severity == "open" for each in network.findings)


@pytest.mark.parametrize("beside", [["Πίεση λειτουργίας: 23 mbar"], ["Πίεση λειτουργίας", 23, "mbar"]])
def test_a_setting_beside_the_headings_is_read(beside):
    assert imported(workbook([*HEAD, None, *beside], *ROWS)).study.networks[0].supply_mbar == 23


def test_a_limit_does_not_hide_the_pressure_on_its_row():
    sheet = f"Επιτρεπόμενη πτώση πίεσης;1,15 mbar;Πίεση εισόδου;23 mbar\n{CLEAN}"
    assert list(asked(sheet)) == ["row:1"]
    assert imported(sheet, {"row:1": "supply_mbar"}).study.networks[0].supply_mbar == 23


@pytest.mark.parametrize(
    "words", ["P = 23", "Μήκη σε cm", "Καύσιμο;Υγραέριο", "Προσαύξηση 20%", "Όμοια διαμερίσματα: 4"]
)
def test_a_remark_that_would_change_every_row_is_asked_about(words):
    assert list(asked(f"{words}\n{CLEAN}")) == ["row:1"]


@pytest.mark.parametrize("foot", ["Συνολικό μήκος;;14,25", "ΣΥΝΟΛΟ:;;14,25 m;;;;;4 m3/h", "Ο Μηχανικός"])
def test_a_foot_is_listed_as_left_out(foot):
    assert figures(f"{CLEAN}\n{foot}") == figures(CLEAN)
    assert any("Row 5 was left out" in note.en for note in imported(f"{CLEAN}\n{foot}").notes)


def test_a_ditto_mark_repeats_the_cell_above():
    sheet = table(ROWS[0], [2, 3, 3, "copper", "22x1", 1, "λέβητας", 2.8], ["»", 4, 4, "-//-", "»", 3, "κουζίνα", 1.2])
    last = imported(sheet).study.networks[0].segments[-1]
    assert (last.name, last.pipe, last.size) == ("2-4", "copper", "22x1")


def test_two_capital_letters_name_a_segment():
    sheet = SHEET_1.replace("1-2", "ΑΒ").replace("2-3", "ΒΓ").replace("2-4", "ΒΔ")
    assert figures(sheet, {"pipe": "steel-medium", "kind:Γ": "boiler", "kind:Δ": "cooker"}) == (4.0, 0.276)


def test_a_column_of_levels_is_not_taken_for_a_chimneys_altitude():
    assert list(asked(SHEET_1.replace("ΔΗ (m)", "Υψόμετρο (m)"), ITS_ANSWERS)) == ["column:Υψόμετρο (m)"]


def test_a_power_that_sums_those_beyond_it_is_not_one_more_appliance():
    sheet = "Τμήμα;Μήκος;DN;Ισχύς\n1-2;6;25;40\n2-3;3;20;28\n2-4;4;15;12"
    answers = {"pipe": "steel-medium", "kind": "boiler"}
    assert list(asked(sheet, answers)) == ["power:Ισχύς"]
    assert [node for node, *_ in loads(sheet, answers | {"power:Ισχύς": "segment"})] == ["3", "4"]
    assert [node for node, *_ in loads(sheet, answers | {"power:Ισχύς": "appliance"})] == ["2", "3", "4"]
