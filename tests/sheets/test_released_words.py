"""Workbooks and CSV files of 0.2.0 name their columns, fields and choices by the labels of that release."""

import csv
from pathlib import Path

from apps.sheets.columns import heading_index, plain
from apps.sheets.studies import layout, read_study

RELEASED = Path(__file__).parent.parent / "data/released_headings.tsv"


def test_every_released_heading_and_choice_keeps_its_meaning():
    with RELEASED.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    indexes = {table: heading_index(getattr(layout, table)) for table in {row["table"] for row in rows}}

    def is_read(row, word):
        column = indexes[row["table"]].get(plain(row["key"] if row["choice"] else word))
        return column and column.key == row["key"] and (not row["choice"] or column.choice_for(word) == row["choice"])

    assert len(rows) > 100
    assert [(row["key"], word) for row in rows for word in (row["en"], row["el"]) if not is_read(row, word)] == []


def test_a_file_with_the_old_headings_is_read():
    table = "From;To;Length;Pipe;Kind;Power;Like properties;Πίεση τροφοδοσίας (mbar)\nM;A;2;copper;cooker;11;3;25\n"
    network = read_study("flat.csv", table.encode()).networks[0]
    assert (network.copies, network.supply_mbar) == (3, 25)
