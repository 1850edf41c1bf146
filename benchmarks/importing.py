"""Reading a study from a table: ten times the rows, and against another checkout if AERIO_PEER names one."""

import csv
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from openpyxl import Workbook

from apps.engine import parse_study
from apps.sheets.studies import write_study

from .networks import level_sized_study
from .timing import against, print_table

ROWS = (1000, 10_000)
_TIMED = """
import sys, time
from apps.sheets.studies import read_study
content, times = open(sys.argv[1], "rb").read(), []
for _ in range(4):
    start = time.process_time()
    read_study(sys.argv[1], content)
    times.append(time.process_time() - start)
print(min(times[1:]))
"""


def main() -> None:
    peer = os.environ.get("AERIO_PEER")
    with tempfile.TemporaryDirectory() as folder:
        rows = (_row(Path(folder), ending, peer) for ending in (".csv", ".xlsx"))
        print_table(["file", *(f"s at {rows:,} segments" for rows in ROWS), "ratio", "against the peer"], rows)


def _row(folder: Path, ending: str, peer: str | None) -> list[str]:
    files = [folder / f"{rows}{ending}" for rows in ROWS]
    for rows, file in zip(ROWS, files, strict=True):
        file.write_bytes(write_study(parse_study(level_sized_study(rows, seed=1)), ".csv"))
        if ending == ".xlsx":
            _as_workbook(file)
    small, large = (_seconds(file, Path(__file__).parents[1]) for file in files)
    relative = large / _seconds(files[1], Path(peer)) if peer else None
    compared = "" if relative is None else f"{relative:.2f} ({against(relative, 1, most=True)})"
    return [
        ending,
        f"{small:.2f}",
        f"{large:.2f}",
        f"{large / small:.1f} ({against(large / small, 12, most=True)})",
        compared,
    ]


def _as_workbook(file: Path) -> None:
    """With only the columns that it uses, so that an older checkout can read it too."""
    rows, book = list(csv.reader(file.read_text("utf-8-sig").splitlines(), delimiter=",")), Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append([float(cell) if re.fullmatch(r"-?\d+(\.\d+)?", cell) else cell or None for cell in row])
    book.save(file)


def _seconds(file: Path, checkout: Path) -> float:
    command = [sys.executable, "-c", _TIMED, str(file)]
    return float(subprocess.run(command, cwd=checkout, capture_output=True, text=True, check=True).stdout)
