import io
import json
import random

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec import inspect as types
from msgspec.structs import replace

from apps.engine import StudyError, calculate, parse_study
from apps.engine.inputs import InputError, read
from apps.engine.prices import EXAMPLE_PRICES
from apps.engine.rules import GR_2003, label_of
from apps.engine.sample import sample_building
from apps.engine.study import Study
from apps.sheets.columns import heading_index, plain, unwrap
from apps.sheets.studies import blank_workbook, import_study, layout, read_study, results_workbook, write_study

SAMPLE = parse_study(sample_building())
FORMS = [(".json", None), (".csv", None), (".csv", "en"), (".csv", "el"), (".xlsx", "en"), (".xlsx", "el")]
AWKWARD = [
    "1-2",
    "3/4",
    "=1+1",
    "'x",
    "''",
    "a|b",
    'a";b,c',
    "x\ny",
    "x\r\ny",
    "01",
    "2.0",
    "1.250",
    "2-Feb",
    "#REF!",
    "{}",
]
AWKWARD += ['="x"', "ναι", "Λέβητας", "-", "@a", "Από", "a\tb", "😀", "_x0041_", "1e5", "TRUE", "\u200bx"]
FLAT = """Διαμέρισμα 2ου ορόφου

ΑΠΟ;ΠΡΟΣ;ΜΗΚΟΣ;Υλικό;Διάμετρος;Γωνία;Συσκευή;Ισχύς (kW)
Μ;Α;2,5;steel-medium;dn 20;2;;
Α;Β;1;steel-medium;3/4";;κουζίνα;11
Α;Γ;1;χαλκός;Φ22;;;
Γ;Δ;1;Χαλκοσωλήνας;22×1;;ΘΑ;24
"""


def faults_of(name, content):
    with pytest.raises(StudyError) as refused:
        read_study(name, content.encode() if isinstance(content, str) else content)
    return refused.value.faults


def places(faults):
    return [(fault.code, fault.row, fault.column) for fault in faults]


def edited(content, change):
    book = openpyxl.load_workbook(io.BytesIO(content))
    change(book)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


@pytest.mark.parametrize(("ending", "language"), FORMS)
def test_the_sample_comes_back_whole(ending, language):
    imported = import_study("STUDY" + ending.upper(), write_study(SAMPLE, ending, language))
    assert (imported.study, imported.notes) == (SAMPLE, ())


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_a_carried_rule_set_and_prices_come_back(ending):
    rules = replace(GR_2003, name="ΕΔΑ 2026")
    own = {"rules": label_of(rules), "rule_set": rules.to_dict(), "prices": EXAMPLE_PRICES.to_fields()["prices"]}
    study = parse_study(sample_building() | own)
    assert read_study(ending, write_study(study, ending, "el")) == study


def anything(kind, chance):
    """Any value that the type allows, whatever fields the study has by now. No study carries a rule set's examples."""
    kind, about = unwrap(kind)
    if isinstance(kind, types.StrType) and about and about.choices:
        return chance.choice(list(about.choices))
    if isinstance(kind, types.StrType) and kind.pattern == "^[0-9a-f]{64}$":
        return chance.choice(["1" * 64, "0" * 61 + "1e5", chance.randbytes(32).hex()])
    if isinstance(kind, types.StructType):
        density = chance.choice([0, 0.5, 1])
        given = [field for field in kind.fields if field.required or chance.random() < density]
        return {field.encode_name: anything(field.type, chance) for field in given if field.name != "examples"}
    if isinstance(kind, types.DictType):
        count = chance.randint(kind.min_length or 0, 3)
        return {str(anything(kind.key_type, chance)): anything(kind.value_type, chance) for _ in range(count)}
    if isinstance(kind, types.VarTupleType):
        return [anything(kind.item_type, chance) for _ in range(chance.randint(kind.min_length or 0, 3))]
    if isinstance(kind, types.LiteralType):
        return chance.choice(kind.values)
    if isinstance(kind, types.FloatType | types.IntType):
        low, high = kind.ge if kind.ge is not None else kind.gt or 0, kind.le or kind.lt or 1e6
        if isinstance(kind, types.IntType):
            return chance.randint(low + (kind.gt is not None), high)
        return chance.choice(
            [each for each in (chance.uniform(low, high), 1.125, 0.1 + 0.2, 1e-7) if low < each < high]
        )
    if isinstance(kind, types.BoolType):
        return chance.random() < 0.5
    return chance.choice([words for words in AWKWARD if len(words) <= (getattr(kind, "max_length", None) or 10**6)])


@pytest.mark.parametrize(("ending", "language"), FORMS[1:])
def test_any_study_comes_back_whole(ending, language, monkeypatch):
    # The shape of the tree and the like are not under test, and random fields would never satisfy them.
    monkeypatch.setattr("apps.sheets.studies.reading.parse_study", lambda document: read(Study, document))
    for seed in range(8 if ending == ".xlsx" else 25):
        chance = random.Random(f"{seed}{language}")
        document = anything(types.type_info(Study), chance)
        for network, name in zip(document["networks"], chance.sample(AWKWARD, 3), strict=False):
            network["name"] = name
        # A first row with no letter or digit is taken for a line ruled under the headings.
        for network in document["networks"]:
            network["meter_node"] += "1"
        study = read(Study, document)
        assert read_study(ending, write_study(study, ending, language)) == study, seed


@pytest.mark.parametrize("columns", [layout.ALL_COLUMNS, layout.STUDY_FIELDS, layout.NETWORK_FIELDS])
def test_no_two_columns_share_a_heading(columns):
    index = heading_index(columns)
    for column in columns:
        for heading in (column.key, column.heading("en"), column.heading("el")):
            assert index.get(plain(heading)) is column, heading


def test_a_list_too_long_for_a_cell():
    document = sample_building()
    document["networks"][0] |= {"copies": 200, "properties": [f"{number:>03}" + "x" * 190 for number in range(200)]}
    study = parse_study(document)
    assert read_study(".xlsx", write_study(study, ".xlsx")) == study


def test_a_table_made_by_hand():
    imported = import_study("flat.csv", FLAT.encode("utf-16"))
    (network,) = imported.study.networks
    assert [(each.name, each.length_m, each.size) for each in network.segments] == [
        ("Μ-Α", 2.5, "DN20"),
        ("Α-Β", 1, "DN20"),
        ("Α-Γ", 1, "22x1"),
        ("Γ-Δ", 1, "22x1"),
    ]
    assert network.segments[0].fittings == {"elbow": 2}
    assert [(each.node, each.kind, each.power_kw) for each in network.appliances] == [
        ("Β", "cooker", 11),
        ("Δ", "boiler", 24),
    ]
    assert network.meter_node == "Μ"
    assert "«Μ»" in imported.notes[0].el


def test_every_fault_is_listed_by_row_and_column():
    faults = faults_of("flat.csv", FLAT.replace("2,5", "1.250").replace("Φ22", "Φ23").replace(";24", ";-24"))
    assert places(faults) == [("ambiguous-number", 4, "C"), ("unknown-size", 6, "E"), ("out-of-range", 7, "H")]
    assert faults[1].message("el").startswith("Γραμμή 6, στήλη E (Διάμετρος) · Δίκτυο «1», τμήμα Α-Γ")


def test_the_decimal_mark_answers_an_ambiguous_number():
    study = import_study("flat.csv", FLAT.replace("2,5", "1.250").encode(), ".").study
    assert study.networks[0].segments[0].length_m == 1.25


def test_a_fault_in_the_shape_has_its_row():
    assert [fault.row for fault in faults_of("flat.csv", FLAT + "Δ;Β;1;copper;22x1;;;\n")] == [8]


HEAD = "network,meter_node,from,to,length_m,pipe,field,value\nA,1,1,2,1,pe,,\n"


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("A,7,2,3,1,pe,,", ("conflict", 3, "B")),
        ("a,,2,3,1,pe,,", ("lookalike", 3, "A")),
        ("B,,,,,,,", ("missing", 3, "A")),
        ("B,1,1,2,1,pe,,\n,,2,3,1,pe,,", ("missing", 4, "A")),
        (",,,,,,simultaniety,table", ("unknown-field", 3, "G")),
        (",,,,,,,table", ("unknown-field", 3, "G")),
        (",,,,,,networks/0/name,B", ("unknown-field", 3, "G")),
        (",,,,,,format,aerio-study/2", ("later-format", 3, "H")),
        (",,,,,,prices/pe/32x3,-1", ("out-of-range", 3, "H")),
        (",,,,,,gas,heavy", ("type", 3, "H")),
        ("A,,,,,,properties,x\nA,,,,,,properties/1,y", ("conflict", 4, "H")),
    ],
)
def test_rows_that_do_not_fit(row, fault):
    assert places(faults_of("s.csv", HEAD + row)) == [fault]


def test_a_table_above_the_table_is_not_taken_for_a_title():
    assert places(faults_of("s.csv", "node,kind\n2,boiler\n" + HEAD)) == [("two-tables", 1, "")]


def test_a_sheet_of_ours_that_cannot_be_read_is_a_fault_and_another_is_a_note():
    content = write_study(SAMPLE, ".xlsx", "el")
    headless = edited(content, lambda book: book["Συσκευές"].delete_rows(1))
    assert ("no-headings", "Συσκευές") in [(fault.code, fault.sheet) for fault in faults_of(".xlsx", headless)]
    extra = edited(content, lambda book: book.create_sheet("Πρόχειρο").append(["a", "b"]))
    assert "Πρόχειρο" in import_study(".xlsx", extra).notes[0].el


def test_the_blank_workbook_can_be_filled_in():
    def fill(book):
        book["Δίκτυα"].append(["Κατάστημα", "1"])
        book["Τμήματα"].append(["Κατάστημα", "1", "1-2", 3, "Χαλκοσωλήνας"])
        book["Συσκευές"].append(["Κατάστημα", "1-2", "Λέβητας", 2.8])
        assert book["Τμήματα"].column_dimensions["C"].number_format == "@"

    assert places(faults_of(".xlsx", blank_workbook("el"))) == [("empty", 1, "")]
    (network,) = read_study(".xlsx", edited(blank_workbook("el"), fill)).networks
    assert (network.segments[0].to, network.segments[0].pipe, network.appliances[0].kind) == ("1-2", "copper", "boiler")


def test_an_unknown_ending_is_named():
    assert ".json, .csv, .xlsx" in faults_of("study.pdf", json.dumps(sample_building()))[0].message()


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.integers(0, 6), st.integers(0, 7), st.sampled_from([*AWKWARD, "", "segments/5/to", "0"]))
def test_any_cell_gives_a_study_or_faults(row, column, text):
    rows = [line.split(";") for line in FLAT.replace("Γωνία", "Πεδίο").replace("Ισχύς (kW)", "Τιμή").splitlines()]
    rows[row][column : column + 1] = [text]
    try:
        outcome = read_study(".csv", "\n".join(map(";".join, rows)).encode()).networks
    except InputError as error:
        outcome = [fault.message("el") for fault in error.faults]
    assert outcome


def test_results_hold_the_figures_of_the_thesis():
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(calculate(SAMPLE), "el")))
    assert book.sheetnames[:4] == ["Σύνοψη", "Ευρήματα", "1. Φύλλο 1", "1. Φύλλο 2"]
    assert max(row[4] for row in book["Σύνοψη"].iter_rows(min_row=5, values_only=True)) == pytest.approx(
        0.792, abs=5e-4
    )
    first = next(row for row in book["1. Φύλλο 1"].iter_rows(values_only=True) if row[0] == "1-2")
    assert (first[5], first[6], first[7], first[11]) == (2.8, 0.1, "DN20", 2.5)


def test_results_mark_a_broken_limit():
    document = sample_building()
    document["networks"][0]["segments"][2]["size"] = "DN10"
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(calculate(parse_study(document)), "en")))
    assert [row[0] for row in book["1. Sheet 1"].values if row[-1] == "over the limit"] == ["3-4"]
    assert book["Summary"]["H5"].value == "Fails"


def test_too_many_segments_are_refused_before_any_is_read(monkeypatch):
    monkeypatch.setattr("apps.sheets.studies.reading.MAX_SEGMENTS", 3)
    assert [fault.code for fault in faults_of("flat.csv", FLAT.replace("2,5", "x"))] == ["too-large"]


def test_a_list_of_faults_that_is_cut_short_says_so():
    faults = faults_of("s.csv", "from,to,length_m,pipe\n" + "1,2,x,pe\n" * 1200)
    assert "more-faults" in [fault.code for fault in faults]


ONE_ROW = "Από;Προς;Σωλήνας;Μήκος;Είδος;Ισχύς;Παροχή;Γωνία;ΔH\n1;2;χαλκός;{}\n"


def messages_of(cells):
    with pytest.raises(StudyError) as refused:
        read_study("flat.csv", ONE_ROW.format(cells).encode())
    return [fault.cause.el for fault in refused.value.faults]


@pytest.mark.parametrize("cells", ["2,5 μ;Λέβητας;24 KW;2,8 m3/h", "2,5μ.;Λέβητας;24kw;2,8m³/h;-;–", "2,5 M;ΘΑ;24;2,8"])
def test_units_and_dashes_as_people_type_them(cells):
    (network,) = read_study("flat.csv", ONE_ROW.format(cells).encode()).networks
    (pipe,), (boiler,) = network.segments, network.appliances
    assert (pipe.length_m, pipe.rise_m, pipe.fittings, boiler.power_kw, boiler.flow_m3h) == (2.5, 0, {}, 24, 2.8)


def test_dashes_make_no_appliance_and_no_length():
    assert read_study("flat.csv", ONE_ROW.format("2;-;-;-").encode()).networks[0].appliances == ()
    assert messages_of("-") == ["Χρειάζεται τιμή."]


@pytest.mark.parametrize(("cells", "typed"), [("250 mm", "250 mm"), ("25cm", "25cm"), ("2;Λέβητας;24000 W", "24000 W")])
def test_another_unit_is_one_fault_that_quotes_the_cell(cells, typed):
    (message,) = messages_of(cells)
    assert f"«{typed}»" in message


@pytest.mark.parametrize(("kind", "hint"), [("Λεβιτας", "Μήπως εννοείτε «Λέβητας»"), ("καζάνι", "Θερμαντήρας ροής")])
def test_an_unknown_choice_is_answered_in_the_readers_words(kind, hint):
    assert hint in messages_of(f"2;{kind};24")[0]
