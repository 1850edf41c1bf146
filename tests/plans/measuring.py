"""Measures a printed sheet with Poppler, which had no part in making it."""

import io
import re
import subprocess
from xml.etree import ElementTree

import numpy as np

from apps.drawing.svg import GAS

_MM = 25.4 / 72


def pipes_on(pdf: io.BytesIO, page: int):
    """The width and height, in mm, of all that is stroked in the pipes' colour above the legend. Pages are from 0."""
    command = ["pdftocairo", "-svg", "-f", str(page + 1), "-l", str(page + 1), "-", "-"]
    root = ElementTree.fromstring(subprocess.run(command, input=pdf.getvalue(), capture_output=True, check=True).stdout)
    yellow, found = [int(GAS[at : at + 2], 16) / 2.55 for at in (1, 3, 5)], []
    for path in root.iter("{http://www.w3.org/2000/svg}path"):
        stroke = re.search(r"stroke:rgb\(([^)]*)\)", f"stroke:{path.get('stroke')}{path.get('style')}")
        if stroke and np.allclose(_numbers(stroke[1]), yellow, atol=0.5):
            matrix = _numbers(path.get("transform")).reshape(3, 2)
            found += list((_numbers(path.get("d")).reshape(-1, 2) @ matrix[:2] + matrix[2]) * _MM)
    page_mm = float(root.get("viewBox").split()[3]) * _MM
    return tuple(np.ptp([point for point in found if point[1] < page_mm - 50], axis=0))


def _numbers(text):
    return np.array(re.findall(r"-?[\d.]+", text), dtype=float)
