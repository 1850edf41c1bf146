"""CSV files and Excel workbooks, in and out. It loads no Django."""

from .cells import DecimalMark
from .columns import Column, columns_of
from .dialogue import Dialogue, Question
from .places import CellFault
from .records import Records, read_records
from .sheet import Sheet, Total
from .text_files import CSV_TYPE, write_csv
from .workbook_writer import XLSX_TYPE, write_workbook

__all__ = [
    "CSV_TYPE",
    "XLSX_TYPE",
    "CellFault",
    "Column",
    "DecimalMark",
    "Dialogue",
    "Question",
    "Records",
    "Sheet",
    "Total",
    "columns_of",
    "read_records",
    "write_csv",
    "write_workbook",
]
