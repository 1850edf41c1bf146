"""Reading and calculating a study, against pandapipes building and solving the same network."""

import json
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from apps.engine import calculate, parse_study
from apps.engine.hydraulics.friction import LAMINAR_BELOW
from apps.engine.results import NetworkResult

from .networks import level_sized_study
from .timing import against, cpu_seconds, peak_megabytes, print_table

ROOT = Path(__file__).parents[1]
PEER_ENVIRONMENT = ROOT / "var" / "benchmarks" / "pandapipes"
TARGETS = {5: 20, 100: 20, 1000: 5, 10_000: 4}


def main() -> None:
    documents = {segments: level_sized_study(segments, seed=1) for segments in TARGETS}
    headings = ("segments", "Aerio", "pandapipes", "times faster", "target", "turbulent drops differ by")
    print_table(headings, _against_pandapipes(documents, _peer_python()))
    small, large = partial(_check, documents[1000]), partial(_check, documents[10_000])
    ratios = {
        "time": cpu_seconds(large, 9) / cpu_seconds(small, 9),
        "memory": peak_megabytes(large) / peak_megabytes(small),
    }
    rows = [(name, f"{ratio:.1f} times", against(ratio, 15, most=True)) for name, ratio in ratios.items()]
    print_table(("10,000 segments against 1,000", "measured", "target"), rows)


def _check(document: dict[str, Any]) -> tuple[str, NetworkResult]:
    """All that a verdict takes, with the rules beyond hydraulics, which pandapipes does not have."""
    result = calculate(parse_study(document))
    return result.verdict, result.networks[0]


def _peer_python() -> Path:
    python, uv = PEER_ENVIRONMENT / "bin" / "python", [sys.executable, "-m", "uv", "--quiet"]
    if not python.exists():
        subprocess.run([*uv, "venv", "--python", sys.executable, PEER_ENVIRONMENT], check=True)
    subprocess.run([*uv, "pip", "install", "--python", python, "pandapipes==0.16.*", "numba"], check=True)
    return python


def _against_pandapipes(documents: dict[int, dict[str, Any]], python: Path) -> Iterator[tuple[Any, ...]]:
    for segments, document in documents.items():
        result = _check(document)[1]
        command = [str(python), "-m", "benchmarks.pandapipes_peer"]
        peer = json.loads(subprocess.check_output(command, input=json.dumps(_for_peer(result)).encode(), cwd=ROOT))
        ours, theirs = cpu_seconds(partial(_check, document), 9), peer["seconds"]
        # pandapipes applies Colebrook's equation to laminar flow too.
        pairs = zip(result.segments, peer["drops_mbar"], strict=True)
        apart = [abs(drop / each.dp_mbar - 1) for each, drop in pairs if each.reynolds >= LAMINAR_BELOW]
        yield (
            segments,
            f"{ours * 1e3:.2f} ms",
            f"{theirs * 1e3:.1f} ms",
            f"{theirs / ours:.1f}",
            against(theirs / ours, TARGETS[segments]),
            f"{max(apart) * 100:.2g} % at most, in {len(apart)} segments",
        )


def _for_peer(result: NetworkResult) -> dict[str, Any]:
    return {
        "density": result.hydraulics.medium.density_kg_m3,
        "viscosity": result.hydraulics.medium.viscosity_m2_s,
        "from": [int(each.from_) for each in result.segments],
        "to": [int(each.to) for each in result.segments],
        "length_m": [each.length_m for each in result.network.segments],
        "bore_mm": [each.bore_mm for each in result.segments],
        "zeta": [each.zeta for each in result.segments],
        "nodes": [int(each.node) for each in result.appliances],
        "flow_m3h": [each.flow_m3h for each in result.appliances],
    }
