"""How large a report's file will be, known without the minutes that it takes to render."""

from dataclasses import replace
from math import ceil

from msgspec import structs

from apps.engine import calculate

from .chapters import Report, chapters
from .parts import runs_of

_BYTES_PER_CELL = 210  # Measured on reports of 1 to 5 MB: 193 to 208.
_SAMPLED_SEGMENTS = 500


def estimated_bytes(report: Report) -> int:
    """A large study is judged by a sample of its networks, so that the answer comes at once."""
    study = report.result.study
    total = sum(len(network.segments) for network in study.networks)
    sample = study.networks[:: ceil(total / _SAMPLED_SEGMENTS)]
    result = report.result if sample == study.networks else calculate(structs.replace(study, networks=sample))
    own = sum(run.weight for run in runs_of(chapters(replace(report, result=result, annexes=(), reasons=()), "el")))
    annexes = sum(run.weight for run in runs_of(report.annexes))
    return round(_BYTES_PER_CELL * (own * total / sum(len(network.segments) for network in sample) + annexes))
