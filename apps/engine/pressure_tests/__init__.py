"""Strength and tightness tests: the verdict from the readings, and whether the tested parts cover a network."""

from .coverage import Trial, fingerprint, standing, untested
from .procedures import procedure_at, procedure_faults
from .readings import MEDIA, STAGES, Readings, StageName
from .verdict import Judgement, Remark, judge, judge_by_procedure, thermal_change_mbar

__all__ = [
    "MEDIA",
    "STAGES",
    "Judgement",
    "Readings",
    "Remark",
    "StageName",
    "Trial",
    "fingerprint",
    "judge",
    "judge_by_procedure",
    "procedure_at",
    "procedure_faults",
    "standing",
    "thermal_change_mbar",
    "untested",
]
