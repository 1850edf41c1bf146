import io
import re
import zipfile
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Annotated

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.engine.catalogue import Pipe
from apps.engine.inputs import Fault, InputError, Record, described
from apps.engine.text import Text
from apps.sheets import Column, Sheet, Total, columns_of, read_records, write_csv, write_workbook


class Run(Record, frozen=True):
    node: Annotated[str, described(Text("Node", "Κόμβος"))]
    length_m: Annotated[float, described(Text("Length", "Μήκος"), "m", ge=0)]
    pipe: Annotated[Pipe, described(Text("Pipe", "Σωλήνας"))] = "copper"
    buried: Annotated[bool, described(Text("Buried", "Υπόγειο"))] = False
    share: Annotated[float, described(Text("Share", "Μερίδιο"), "%")] = 0.0


RUNS = (Run("Άνω", 2.5, "steel-medium", True), Run("2", 10.0))
GREEK = "Κόμβος;Μήκος (m);Σωλήνας;Υπόγειο\r\nΆνω;2,5;Χαλυβδοσωλήνας μεσαίου τύπου;ναι\r\n2;10;;\r\n"


def workbook(*rows, change=lambda sheet: None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def faults_of(content, **options):
    with pytest.raises(InputError) as refused:
        read_records(Run, content.encode() if isinstance(content, str) else content, **options)
    return [(fault.code, getattr(fault, "row", 0), getattr(fault, "column", "")) for fault in refused.value.faults]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1253", "iso8859-7"])
def test_greek_encodings(encoding):
    assert read_records(Run, GREEK.encode(encoding)).records == RUNS


@pytest.mark.parametrize(
    "text",
    [
        GREEK.replace(";", "\t"),
        GREEK.replace("\r\n", "\r"),
        GREEK.replace(";", " ; "),
        GREEK.replace("\r\n", ";\r\n"),
        "sep=;\n" + GREEK,
        GREEK.replace("\r\n", "\r\n-;[m];;\r\n", 1).replace("2;10", "2,0;10,0"),
        "Μελέτη, οδός Ερμού 5, Αθήνα\n\n" + GREEK.replace("\r\n", "\n;;;\n\n"),
        "ΚΟΜΒΟΣ;μηκος;ΣΩΛΗΝΑΣ;υπογειο\nΆνω;2,5 m;STEEL-MEDIUM;ΑΛΗΘΕΣ\n2;10",
        'Α/Α,length [M],node,pipe,buried\n1,"2,5",Άνω,"Steel pipe, medium",1\n2,10,="2"',
    ],
)
def test_files_as_people_save_them(text):
    assert read_records(Run, text.encode()).records == RUNS


def test_every_fault_has_its_row_and_column():
    text = "title\n\nnode;length_m;pipe;buried\n1;two;;\n\n;-1;iron;maybe\n1-Φεβ;#REF!\n"
    assert faults_of(text) == [
        ("not-a-number", 4, "B"),
        ("missing", 6, "A"),
        ("out-of-range", 6, "B"),
        ("unknown-choice", 6, "C"),
        ("type", 6, "D"),
        ("date", 7, "A"),
        ("cell-error", 7, "B"),
    ]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("", ("empty", 0, "")),
        ("a;b\n1;2", ("no-headings", 0, "")),
        ("node;length\n", ("empty", 1, "")),
        ("node;pipe;Length (cm)\n1;pe;20", ("unknown-column", 1, "C")),
        ("node;length;Μήκος\n1;2;3", ("repeated-column", 1, "C")),
        ("node,length,share\n1,2,\n2,2,5,\n3,2,", ("too-wide", 3, "")),
        ("node;;length\n1;5;2", ("no-heading", 2, "B")),
        ('length;node\n1;"a\n2;b\n', ("quotes", 2, "")),
        ("node;length\n;cm\n1;20", ("unknown-column", 1, "B")),
        ("node;length\n1;1.250", ("ambiguous-number", 2, "B")),
        ("node;length\n1;1.250\n2;0,5", ("ambiguous-number", 2, "B")),
        (b"\xd0\xcf\x11\xe0 old", ("workbook", 0, "")),
        (b"PK\x03\x04 cut short", ("workbook", 0, "")),
    ],
)
def test_refusals(text, fault):
    assert fault in faults_of(text)


@pytest.mark.parametrize(
    ("rows", "mark", "length"), [("1;1.250", ",", 1250), ("1;1.250", ".", 1.25), ("1;1,250\n2;0,5", None, 1.25)]
)
def test_the_decimal_mark_is_chosen_or_shown_by_the_other_numbers(rows, mark, length):
    assert read_records(Run, f"node;length\n{rows}".encode(), decimal_mark=mark).records[0].length_m == length


def test_unread_columns_are_told():
    read = read_records(Run, b"node;length;code\n1;2;X", skip_unknown_columns=True)
    assert [note.en for note in read.notes] == ["The column “code” was not read."]


def test_a_callers_own_fault_gets_its_cell():
    read = read_records(Run, GREEK.encode())
    error = read.locate([Fault("long", (1, "length_m"), Text("Too long.", "Πολύ μακρύ."))])
    assert error.faults[0].message("el") == "Γραμμή 3, στήλη B (Μήκος): Πολύ μακρύ."


def test_workbook_with_a_title_merged_cells_and_percentages():
    def change(sheet):
        sheet.merge_cells("C4:C5")
        sheet["D4"].number_format = "0%"

    content = workbook(
        ["Title"], [], ["Node", "Length", "Pipe", "Share"], [1, 2, "pe", 0.07], [2.0, "3,5"], change=change
    )
    assert read_records(Run, content).records == (Run("1", 2.0, "pe", share=7.0), Run("2", 3.5, "pe"))


def test_what_excel_spoilt_is_named():
    content = workbook(["Node", "Length", "Share"], [date(2026, 2, 1), "#DIV/0!", "=1+1"])
    assert faults_of(content) == [("date", 2, "A"), ("cell-error", 2, "B"), ("formula", 2, "C")]


@pytest.mark.parametrize("pending", [True, False])
def test_the_zero_that_a_program_stores_for_an_uncalculated_formula_is_not_a_length(pending):
    source, out = zipfile.ZipFile(io.BytesIO(workbook(["Node", "Length"], [1, "=2-2"]))), io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name in source.namelist():
            part = re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", source.read(name))
            archive.writestr(name, part if pending else part.replace(b'fullCalcOnLoad="1"', b""))
    if pending:
        assert faults_of(out.getvalue()) == [("formula", 2, "B")]
    else:
        assert read_records(Run, out.getvalue()).records == (Run("1", 0),)


def test_a_zip_bomb_is_refused_before_it_is_parsed(monkeypatch):
    packed = io.BytesIO(workbook(["Node", "Length"], [1, 2]))
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * 10_000_000)
    monkeypatch.setattr("apps.sheets.workbook_reader.load_workbook", None)
    assert faults_of(packed.getvalue()) == [("too-large", 0, "")]


def test_limits_on_size(monkeypatch):
    assert faults_of(b" " * (20 * 2**20 + 1)) == [("too-large", 0, "")]
    assert faults_of("node;length\n1;1\n2;2", most_rows=1) == [("too-large", 1, "")]
    monkeypatch.setattr("apps.sheets.workbook_reader.MAX_CELLS", 10_000)
    assert faults_of(workbook(["Node", "Length"], change=lambda sheet: sheet.cell(2, 16_000, 1))) == [
        ("too-large", 0, "")
    ]


FORMULAS = ["=1+1", "+1", "-2+3", "@SUM(A1)", "=cmd|' /C calc'!A0", "#REF!"]


def test_text_never_becomes_a_formula():
    column = Column("text", Text.same("=heading"))
    sheet = Sheet(Text.same("=a/b"), [column], [[text] for text in FORMULAS], title=Text.same("=title"))
    cells = [row[0] for row in openpyxl.load_workbook(io.BytesIO(write_workbook([sheet], "el"))).active if row[0].value]
    assert [cell.value for cell in cells] == ["=title", "=heading", *FORMULAS]
    assert {cell.data_type for cell in cells} == {"s"}
    assert all(line.startswith("'") for line in write_csv(sheet, "el").decode("utf-8-sig").splitlines())


def test_numbers_and_dates_keep_their_kind():
    columns = [Column("sum", Text("Sum", "Ποσό"), "€", "number", decimals=2), Column("day", Text("Day", "Ημέρα"))]
    sheet = Sheet(Text.same("x"), columns, [Total([Decimal("-1.125"), datetime(2026, 2, 1, 9, 30, tzinfo=UTC)])])
    book = openpyxl.load_workbook(io.BytesIO(write_workbook([sheet, sheet], "el")))
    amount, day = book["x (2)"][2]
    assert (amount.value, amount.number_format, amount.font.b, day.value.hour) == (-1.125, "0.00", True, 9)
    assert write_csv(sheet, "el").decode("utf-8-sig") == "Ποσό (€);Ημέρα\r\n-1,1250;01/02/2026 09:30\r\n"


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.text(alphabet="ab1,.;\t\r\n\"'=-/ Κ\x00", max_size=40))
def test_any_text_gives_records_or_faults(text):
    try:
        outcome = read_records(Run, ("node;length\n" + text).encode()).records
    except InputError as error:
        outcome = error.faults
    assert outcome


def test_columns_follow_the_record():
    assert [(column.heading("el"), column.kind, column.required) for column in columns_of(Run)][:2] == [
        ("Κόμβος", "text", True),
        ("Μήκος (m)", "number", True),
    ]
