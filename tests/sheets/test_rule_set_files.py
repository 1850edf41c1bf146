"""A rule set as JSON and as a workbook, and `--rules`."""

import io
import json

import pytest
from openpyxl import load_workbook

from apps.engine.inputs import InputError
from apps.engine.rules import GR_2003, parse_rule_set
from apps.sheets.rule_sets import import_rule_set, write_rule_set
from tests.commands import run
from tests.engine.studies import study
from tests.rule_files import everything, rule_file


def changed(rules, sheet, edit):
    workbook, out = load_workbook(io.BytesIO(write_rule_set(rules, "r.xlsx"))), io.BytesIO()
    page = workbook[sheet]
    edit(page, {cell.value: cell.column for cell in page[1]})
    workbook.save(out)
    return out.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(name, document):
        (tmp_path / name).write_text(json.dumps(document))
        return tmp_path / name

    return save


@pytest.mark.parametrize(("name", "language"), [("r.json", "en"), ("r.xlsx", "en"), ("r.xlsx", "el")])
def test_a_rule_set_comes_back_whole(name, language):
    long = {"name": "long", "verdict": "fail", "study": {"note": "λόγια " * 3000}}
    for rules in (GR_2003, parse_rule_set(everything() | {"examples": [long, long], "to_check": ["gas.density"]})):
        assert import_rule_set(name, write_rule_set(rules, name, language)) == (rules, ())


@pytest.mark.parametrize(
    ("heading", "value", "code", "words"),
    [
        ("Value", 500, "out-of-range", "Table “drop-total”, row 1"),
        ("Value", "δύο", "not-a-number", "row 2"),
        ("Power: Above (kW)", 3, "unknown-condition", "Table “drop-total”, row 1"),
        ("Key of the table", None, "missing", "row 2"),
    ],
)
def test_a_workbooks_fault_names_its_place(heading, value, code, words):
    def edit(page, columns):
        page.cell(2, columns[heading]).value = value

    with pytest.raises(InputError) as raised:
        import_rule_set("r.xlsx", changed(parse_rule_set(everything()), "Tables", edit))
    (fault,) = raised.value.faults
    assert (fault.code, fault.sheet, fault.row) == (code, "Tables", 2)
    assert words in fault.message()


def test_ten_thousand_rows_are_refused():
    with pytest.raises(InputError, match="10000 rows"):
        import_rule_set("r.csv", b"table;value\n" + b"velocity;5\n" * 10_000)


def test_the_commands_judge_by_the_file_and_tell_its_gaps(saved, tmp_path):
    rows = [
        {"when": {"supply_mbar": {"up_to": 25}}, "value": 0.01},
        {"when": {"supply_mbar": {"up_to": 5}}, "value": 1},
    ]
    rules, given = saved("r.json", rule_file({"drop-total": rows}, title="Made-up rules")), saved("s.json", study())
    assert run("convert", "--rule-set", rules, tmp_path / "r.xlsx")[0] == 0
    assert run("calc", given)[0] == 0

    status, out, err = run("calc", given, "--rules", tmp_path / "r.xlsx")
    assert (status, "Regulation: Made-up rules" in out) == (1, True)
    assert "Table “drop-total”: No row holds" in err
    assert "Table “drop-total”, row 2: This row is never reached" in err

    assert run("size", given, "-o", tmp_path / "o.json", "--rules", rules)[0] == 0
    sized = json.loads(run("calc", tmp_path / "o.json", "--json")[1])
    assert (sized["regulation"], sized["networks"][0]["hydraulics_ok"]) == ("Made-up rules", True)


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (rule_file({"velocity": [{"value": 5}, {"when": {"colour": ["red"]}, "value": 5}]}), "“velocity”, row 2"),
        (rule_file(to_check=["gas.density"]), "still to be checked"),
    ],
)
def test_a_bad_or_unfinished_file_exits_with_2(saved, tmp_path, file, words):
    given, rules = saved("s.json", study()), saved("r.json", file)
    for command in (["calc"], ["size", "-o", tmp_path / "o.json"], ["report", "-o", tmp_path / "o.pdf"]):
        status, out, err = run(*command, given, "--rules", rules)
        assert (status, out, words in err) == (2, "", True)
