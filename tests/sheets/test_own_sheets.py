"""Sheets as engineers keep them. The drops were worked out apart from Aerio, or come from the same study as JSON."""

import io
import random

import openpyxl
import pytest

from apps.engine import StudyError, calculate, parse_study
from apps.engine.inputs import InputError, did_you_mean
from apps.engine.inputs.numbers import parse_formula
from apps.engine.sample import sample_building
from apps.sheets import Dialogue, Question
from apps.sheets.studies import import_study, read_study, results_workbook, write_study
from apps.sheets.studies.sheet_one import compare

HEAD = ["Από", "Προς", "Μήκος", "Σωλήνας", "Διάμετρος", "Γωνία", "Είδος", "Παροχή"]
SHEET_1 = (
    "Τμήμα;Μήκος (m);DN;Σζ;ΔΗ (m);Παροχή (m3/h)\n1-2;6,5;25;2,1;1,2;4\n2-3;3,25;20;1,4;0;2,8\n2-4;4,5;15;2,8;-0,5;1,2"
)
ITS_ANSWERS = {"pipe": "steel-medium", "kind:3": "boiler", "kind:4": "cooker"}


def table(*rows, head=HEAD):
    return "\n".join(";".join(map(str, row)) for row in (head, *rows))


def workbook(*rows, merge=(), change=lambda book: None):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for area in merge:
        book.active.merge_cells(area)
    change(book)
    book.save(out)
    return out.getvalue()


def imported(content, answers=None, kept=None):
    content = content.encode() if isinstance(content, str) else content
    return import_study("own.csv", content, dialogue=Dialogue(answers or {}, kept or {}))


def figures(content, answers=None):
    (network,) = calculate(imported(content, answers).study).networks
    return network.inspection.peak_m3h, round(network.worst_dp_mbar, 3)


def asked(content, answers=None):
    with pytest.raises(StudyError) as refused:
        imported(content, answers)
    assert all(isinstance(fault, Question) for fault in refused.value.faults), str(refused.value)
    return {fault.key: [value for value, _ in fault.choices] for fault in refused.value.faults}


def loads(content, answers=None):
    return [(each.node, each.kind, each.flow_m3h) for each in imported(content, answers).study.networks[0].appliances]


LONG = table([1, 2, 22, "χαλκός", 22, 4, "Λέβητας", "2,8"])


@pytest.mark.parametrize(
    "text",
    [
        "Πίεση τροφοδοσίας (mbar);23\n\n" + LONG,
        "Πίεση λειτουργίας: 23 mbar\n" + LONG,
        "Έργο;Οικία Α;;ΠΙΕΣΗ;23;mbar\n" + LONG,
        LONG + "\n\nΠίεση;23",
    ],
)
def test_a_supply_pressure_outside_the_table_is_read(text):
    (network,) = calculate(imported(text).study).networks
    assert (round(network.worst_dp_mbar, 3), network.limit_mbar, network.verdict) == (1.178, 1.15, "fail")


def test_a_title_that_may_be_a_setting_is_asked_about():
    text = "Μελέτη δικτύου 23 mbar\n" + LONG
    assert asked(text) == {"row:1": ["supply_mbar", "skip"]}
    assert [imported(text, {"row:1": each}).study.networks[0].supply_mbar for each in ("supply_mbar", "skip")] == [
        23,
        20,
    ]


def test_a_setting_in_another_unit_is_refused():
    with pytest.raises(StudyError, match="0,023 bar"):
        imported("Πίεση;0,023;bar\n" + LONG)


def test_a_setting_on_another_sheet_is_asked_about():
    rows = HEAD, [1, 2, 22, "χαλκός", 22, 4, "Λέβητας", 2.8]
    content = workbook(*rows, change=lambda book: book.create_sheet("Στοιχεία").append(["Πίεση", 23]))
    assert list(asked(content)) == ["row:Στοιχεία!1"]
    assert imported(content, {"row:Στοιχεία!1": "read"}).study.networks[0].supply_mbar == 23


def test_a_row_above_the_headings_is_asked_about():
    text = "Α;Β;14;χαλκός;22;4;;\n" + table(["Β", "Γ", 12, "χαλκός", 22, 4, "Λέβητας", "2,8"])
    assert asked(text) == {"row:1": ["read", "skip"]}
    assert (figures(text, {"row:1": "read"}), figures(text, {"row:1": "skip"})) == ((2.8, 1.447), (2.8, 0.673))


def test_sheet_1_asks_only_for_what_it_lacks():
    assert list(asked(SHEET_1)) == list(ITS_ANSWERS)
    assert figures(SHEET_1, ITS_ANSWERS) == figures(SHEET_1, {"pipe": "steel-medium", "kind": "boiler"}) == (4, 0.276)


def test_sheet_1_with_letters_two_rows_of_headings_and_totals():
    content = workbook(
        ["ΦΥΛΛΟ 1"],
        ["Τμήμα", "Παροχή", "Μήκος", "DN", "Σζ", "Υψομετρική διαφορά"],
        [None, "m³/h", "m", None, None, "m"],
        [1, 2, 3, 4, 5, 6],
        ["Α-Β", 4, 6.5, 25, 2.1, 1.2],
        ["Β – Γ", 2.8, 3.25, 20, 1.4, 0],
        ["Β-Δ", 1.2, 4.5, 15, 2.8, -0.5],
        ["Σύνολο", None, 14.25],
        merge=["A1:F1", "A2:A3", "D2:D3", "E2:E3"],
    )
    answers = {"pipe": "steel-medium", "kind:Γ": "boiler", "kind:Δ": "cooker"}
    assert figures(content, answers) == (4, 0.276)
    assert "row 8 was left out: “Σύνολο | 14.25”" in imported(content, answers).notes[-1].en


def test_the_printed_form_with_a_line_for_each_kind():
    head = ["Τμήμα", "Συσκευές", "ΣV", "f", "Παροχή αιχμής", "Μήκος", "DN", "Σζ", "ΔH", "Δp"]
    rows = [
        ["1-2", "ΜΕ: 1", 1.2, 1, 4, 6.5, 25, 2.1, 1.2, 0.12],
        [None, "ΘΡ:"],
        [None, "ΘΑ: 1", 2.8, 1],
        ["2-3", "ΘΑ: 1", 2.8, 1, 2.8, 3.25, 20, 1.4, 0, 0.14],
        ["2-4", "ΜΕ: 1", 1.2, 1, 1.2, 4.5, 15, 2.8, -0.5, 0.3],
    ]
    content = workbook(["Είδος σωλήνα: steel-medium"], head, *rows, merge=[f"{c}3:{c}5" for c in "AEFGHIJ"])
    assert (loads(content), figures(content)) == ([("3", "boiler", 2.8), ("4", "cooker", 1.2)], (4, 0.276))
    read = imported(content)
    differing = [each for each in compare(read.own_figures, calculate(read.study)) if each.differs]
    assert (len(read.own_figures), [(each.segment, each.figure) for each in differing]) == (6, [("2-4", "dp_mbar")])


@pytest.mark.parametrize("language", ["el", "en"])
@pytest.mark.parametrize("simultaneity", ["none", "table"])
def test_aerios_own_results_come_back_with_the_same_drops(language, simultaneity):
    result = calculate(parse_study(sample_building() | {"simultaneity": simultaneity}))
    read = imported(results_workbook(result, language))
    again = calculate(read.study)
    assert [(each.name, each.network.copies) for each in again.networks] == [
        (each.name, each.network.copies) for each in result.networks
    ]
    assert [each.worst_dp_mbar for each in again.networks] == pytest.approx([n.worst_dp_mbar for n in result.networks])
    assert [each.differs for each in compare(read.own_figures, again)] == [False] * len(read.own_figures) != []


DOUBLED = table(
    [1, 2, "6,5", "steel-medium", 25, "2,1", "1,2", 4, "ΘΑ"],
    [2, 3, "3,25", "steel-medium", 20, "1,4", 0, "2,8", "ΘΑ"],
    [2, 4, "4,5", "steel-medium", 15, "2,8", "-0,5", "1,2", "ΜΕ"],
    head=[*HEAD[:5], "Πρόσθετο ζ", "ΔΗ (m)", "Παροχή (Nm³/h)", "Είδος"],
)


def test_a_flow_that_may_be_the_segments_is_asked_about():
    key = "column:Παροχή (Nm³/h)"
    assert asked(DOUBLED) == {key: ["own_flow", "flow_m3h"]}
    assert (figures(DOUBLED, {key: "own_flow"}), figures(DOUBLED, {key: "flow_m3h"})[0]) == ((4, 0.276), 8)


def test_flow_that_goes_missing_at_a_node_is_an_appliance_to_ask_about():
    text, answers = SHEET_1.replace("Παροχή (m3/h)", "Q").replace(";4\n", ";6\n"), ITS_ANSWERS
    assert asked(text, answers)["kind:2"][-1] == "none"
    assert ("2", "space-heater", 2) in loads(text, answers | {"kind:2": "space-heater"})


def test_merged_cells_make_neither_more_appliances_nor_more_segments():
    rows = [1, 2, 6, "χαλκός", "Φ22", 2, "Λέβητας", 2.8], [2, 3, 5, None, None, 2]
    assert figures(workbook(HEAD, *rows, merge=["D2:D3", "E2:E3", "G2:G3", "H2:H3"])) == (2.8, 0.623)
    rows = [1, 2, 6, "χαλκός", "Φ28", 2, "Λέβητας", 2.8], [*[None] * 6, "Κουζίνα", 1.2]
    assert figures(workbook(HEAD, *rows, merge=[f"{c}2:{c}3" for c in "ABCDEF"])) == (4, 0.223)


def test_a_merged_amount_is_asked_about():
    content = workbook(HEAD, [1, 2, 6, "cu", 22, 4], [2, 3, 5, "cu", 22, None, "ΘΑ", 2.8], merge=["F2:F3"])
    assert list(asked(content)) == ["merged:Sheet!F2"]
    for answer, elbows in (("each", [4, 4]), ("first", [4, None]), ("last", [None, 4])):
        segments = imported(content, {"merged:Sheet!F2": answer}).study.networks[0].segments
        assert [each.fittings.get("elbow") for each in segments] == elbows


def test_units_under_merged_headings_are_no_segment():
    rows = HEAD, [None, None, "m", *[None] * 4, "m³/h"], [1, 2, 6, "χαλκός", "Φ22", 2, "Λέβητας", 2.8]
    assert figures(workbook(*rows, merge=[f"{c}1:{c}2" for c in "ABDEFG"])) == (2.8, 0.337)


def test_lookalike_networks_are_asked_about():
    rows = ["Α1", 1, 1, 2, 6, "cu", 22, "", "Κουζίνα", "1,2"], ["A1", 1, 1, 3, 6, "cu", 22, "", "Λέβητας", "2,8"]
    text = table(*rows, head=["Δίκτυο", "Κόμβος μετρητή", *HEAD])
    assert asked(text) == {"network:A1": ["same", "different"]}
    assert [len(imported(text, {"network:A1": each}).study.networks) for each in ("same", "different")] == [1, 2]


def test_steel_is_medium_or_heavy_and_never_copper():
    text = table([1, 2, 6, "χαλυβδοσωλήνας", '3/4"', 2, "Επίτοιχος λέβητας", "2,8"])
    assert asked(text) == {"word:pipe:χαλυβδοσωλήνας": ["steel-medium", "steel-heavy"]}


@pytest.mark.parametrize(
    ("typed", "known", "hint"),
    [
        ("χαλυβδοσωλήνας", "Χαλκοσωλήνας", False),
        ("Ονομαστική διάμετρος", "Εσωτερική διάμετρος", False),
        ("Χαλκοσολήνας", "Χαλκοσωλήνας", True),
    ],
)
def test_a_hint_is_only_for_a_slip_of_the_hand(typed, known, hint):
    assert bool(did_you_mean(typed, [known]).en) == hint


@pytest.mark.parametrize(
    ("heading", "pipe", "typed", "size"),
    [
        ("Διάμετρος", "steel-medium", "1΄΄", "DN25"),
        ("Διάμετρος", "steel-medium", "1.25", "DN32"),
        ("Διάμετρος", "steel-medium", "1¼″", "DN32"),
        ("Διάμετρος", "steel-heavy", "Φ 3/4", "DN20"),
        ("Διάμετρος (mm)", "", "Cu 22x1", "22x1"),
        ("Ονομαστική διάμετρος", "steel-medium", "25", "DN25"),
        ("DN", "copper", "20", "22x1"),
        ("DN", "copper", "22", "22x1"),
    ],
)
def test_sizes_as_the_trade_writes_them(heading, pipe, typed, size):
    text = table([1, 2, 6, pipe, typed], head=[*HEAD[:4], heading])
    assert imported(text).study.networks[0].segments[0].size == size


def test_copper_15_under_dn_is_asked_about():
    text = table([1, 2, 6, "cu", 15], head=[*HEAD[:4], "DN"])
    assert list(asked(text)) == ["dn:copper"]
    sizes = [imported(text, {"dn:copper": each}).study.networks[0].segments[0].size for each in ("nominal", "outer")]
    assert sizes == ["18x1", "15x1"]


@pytest.mark.parametrize(
    ("ends", "nodes"), [((["1", "1.0"], ["1.0", "1.1"]), ["1.0", "1.1"]), ((["1", "2.0"], ["2", "3.0"]), ["2", "3"])]
)
def test_1_and_1_0_are_two_nodes_only_where_the_sheet_tells_them_apart(ends, nodes):
    text = table(*([*each, 6, "cu", 22] for each in ends))
    assert [each.to for each in imported(text).study.networks[0].segments] == nodes


def test_columns_in_the_engineers_own_words_are_named_once_and_kept():
    text = table([1, 2, 6, 22, 24], head=["Αφετηρία", "Κατάληξη", "Μέτρα", "Φι", "Κιλοβάτ"])
    keys = list(asked(text))
    dialogue = Dialogue(dict(zip(keys, ("from", "to", "length_m", "size", "power_kw"), strict=True)))
    dialogue = Dialogue({**dialogue.answers, "pipe": "copper", "kind": "boiler"})
    first = import_study("own.csv", text.encode(), dialogue=dialogue)
    again = imported(text, {"kind": "boiler"}, kept=dialogue.lasting)
    assert ("kind" not in dialogue.lasting, again.study) == (True, first.study)
    assert sum("keeps" in note.en for note in again.notes) == 6


def test_no_answer_makes_centimetres_metres():
    with pytest.raises(StudyError, match="is not in m"):
        imported(
            table([1, 2, 600, "cu"], head=["Από", "Προς", "Μήκος (cm)", "Σωλήνας"]), {"column:Μήκος (cm)": "length_m"}
        )


def test_a_sum_of_zeta_is_not_added_to_the_fittings_that_it_sums():
    text = table([1, 2, 6, "cu", 22, 2, "ΘΑ", "2,8", "1,4"], head=[*HEAD, "Σζ"])
    assert list(asked(text)) == ["column:Σζ"]
    assert figures(text, {"column:Σζ": "sum_zeta"}) == (2.8, 0.337)


@pytest.mark.parametrize("seed", range(60))
def test_every_filled_cell_is_read_listed_or_asked_about(seed):
    """A cell is added or changed anywhere. The study differs, or a note or a fault names its row, column or sheet."""
    rng = random.Random(seed)
    rows = [["Οικία"], [], HEAD, [1, 2, 6, "cu", 22, 2], [2, 3, 5, "cu", 22, 2, "ΘΑ", 2.8], [], ["Σύνολο", None, 11]]
    before = imported(workbook(*rows))
    row, column = rng.choice([1, 2, 4, 5, 6, 7, 8]), rng.randint(1, 10)
    value = rng.choice([7, 7.5, "7 mbar", "Πίεση: 27", "Κουζίνα", "λόγια του μελετητή"])
    apart = rng.random() < 0.15

    def change(book):
        (book.create_sheet("Άλλο") if apart else book.active).cell(row, column, value)

    try:
        after = imported(workbook(*rows, change=change))
    except StudyError as error:
        outcome = error.faults
    else:
        outcome = after.study != before.study or set(after.notes) - set(before.notes)
    assert outcome


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_regulators_devices_and_rooms_have_rows_of_their_own(ending):
    document = sample_building()
    network = document["networks"][0]
    network |= {"supply_mbar": 300, "regulators": [{"node": "2", "outlet_mbar": 20}]}
    network["segments"][1]["devices"] = [{"kind": "filter", "kv": 30}, {"kind": "gauge"}]
    common = {"name": "Λεβητοστάσιο", "openings": [{"to": "outside", "area_cm2": 410}]}
    document["rooms"] = [common, {"name": "Υπόγειο", "openings": []}]
    study = parse_study(document)
    content = write_study(study, ending, "el")
    assert read_study(ending, content) == study
    if ending == ".csv":
        assert "Διάταξη: Kv" in content.decode()
        assert not any(word in content.decode() for word in ("devices/", "rooms/", "regulators/"))


@pytest.mark.parametrize(("typed", "value"), [("2,5+1,2", 3.7), ("3*1,5 - 0,2", 4.3), ("-1+0.1", -0.9), ("9/4", 2.25)])
def test_a_typed_sum(typed, value):
    assert parse_formula(typed) == value


@pytest.mark.parametrize("typed", ["", "1+", "1/0", "2**3", "A1", "1.250+1", "1+" * 200 + "1", "1e308*1e308"])
def test_what_is_no_sum(typed):
    with pytest.raises(InputError):
        parse_formula(typed)


@pytest.mark.parametrize(("shown", "refused"), [('0" cm"', True), ("0.0\\ \\c\\m", True), ('0.00" m"', False)])
def test_a_length_that_is_shown_in_centimetres_is_not_read_as_metres(shown, refused):
    def change(book):
        book.active["C2"].number_format = shown

    content = workbook(HEAD, [1, 2, 6, "χαλκός", "Φ22", 2, "Λέβητας", 2.8], change=change)
    if refused:
        with pytest.raises(StudyError, match="6 cm"):
            imported(content)
    else:
        assert figures(content) == (2.8, 0.337)
