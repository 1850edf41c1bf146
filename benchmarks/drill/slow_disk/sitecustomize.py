"""Python loads this into each process of a drilled site. While a flag file exists, the site's files do not answer."""

import os
import sys
import time
from pathlib import Path
from typing import Any

_FOLDER = Path(os.environ["DRILL_FOLDER"])
_FILES, _FLAG = str(_FOLDER / "data/files"), _FOLDER / "storage-hangs"


def _wait(event: str, arguments: tuple[Any, ...]) -> None:
    if event in ("open", "os.mkdir", "os.remove") and str(arguments[0]).startswith(_FILES):
        while _FLAG.exists():
            time.sleep(0.1)


sys.addaudithook(_wait)
