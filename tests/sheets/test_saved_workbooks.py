"""Workbooks as other programs save them, whole or damaged."""

import io
import random
import zipfile
from pathlib import Path

import pytest

from apps.engine import StudyError
from tests.sheets.test_own_sheets import HEAD, asked, figures, imported, loads, workbook

SAVED = Path(__file__).parents[1] / "data/sheets"


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_a_workbook_saved_by_libreoffice_with_things_hidden_and_merged(ending):
    """Made from one of ours: a hidden old sheet, a hidden row and column, merged cells, formulas and a title."""
    content = (SAVED / f"kept-by-an-engineer.{ending}").read_bytes()
    answers = {"column:ΔH": "skip", "hidden-rows:Δίκτυο": "skip", "sheet:Παλιό": "skip"}
    assert set(asked(content)) == set(answers)
    assert (figures(content, answers), loads(content, answers)) == ((2.8, 0.623), [("3", "boiler", 2.8)])


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_rows_that_are_struck_through_are_asked_about(ending):
    """Saved by LibreOffice. Row 4 is struck through whole, and of row 5 only the appliance."""
    content = (SAVED / f"struck-through.{ending}").read_bytes()
    assert set(asked(content)) == {"struck-rows:Δίκτυο"}
    assert loads(content, {"struck-rows:Δίκτυο": "skip"}) == [("3", "boiler", 2.8)]
    assert len(loads(content, {"struck-rows:Δίκτυο": "read"})) == 3


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_what_libreoffice_spoilt_is_named(ending):
    with pytest.raises(StudyError) as refused:
        imported((SAVED / f"spoilt.{ending}").read_bytes())
    assert {(each.code, each.column) for each in refused.value.faults} >= {("date", "B"), ("cell-error", "C")}


def repacked(content, change):
    source, out = zipfile.ZipFile(io.BytesIO(content)), io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(name, change(source.read(name)))
    return out.getvalue()


@pytest.mark.parametrize(
    "change",
    [
        lambda part: part.replace(b"<fills", b"<fills><fill/></fills><x", 1).replace(
            b"</fills><borders", b"</x><borders"
        ),
        lambda part: part.replace(
            b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main"
        ).replace(
            b"schemas.openxmlformats.org/officeDocument/2006/relationships",
            b"purl.oclc.org/ooxml/officeDocument/relationships",
        ),
    ],
)
def test_odd_styles_and_strict_open_xml(change):
    assert figures(repacked(workbook(HEAD, [1, 2, 6, "χαλκός", "Φ22", 2, "Λέβητας", 2.8]), change)) == (2.8, 0.337)


@pytest.mark.parametrize("repeat", [b'table:number-rows-repeated="9999999"', b'table:number-rows-repeated="119000"'])
def test_an_ods_that_repeats_its_rows_without_end_is_refused(repeat):
    def grow(part):
        wide = part.replace(
            b"<table:table-cell office:", b'<table:table-cell table:number-columns-repeated="99" office:'
        )
        return wide.replace(b"<table:table-row ", b"<table:table-row %s " % repeat, 1)

    with pytest.raises(StudyError) as refused:
        imported(repacked((SAVED / "spoilt.ods").read_bytes(), grow))
    assert [fault.code for fault in refused.value.faults] == ["too-large"]


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_a_damaged_workbook_is_refused_or_read(ending):
    content, rng = (SAVED / f"kept-by-an-engineer.{ending}").read_bytes(), random.Random(ending)
    for _ in range(25):
        at = rng.randrange(8, len(content))
        with pytest.raises(StudyError):
            imported(content[:at] + rng.randbytes(4) + content[at + 4 : rng.choice([at + 9, len(content)])])
