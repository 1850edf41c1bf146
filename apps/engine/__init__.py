"""All of Aerio's engineering, as plain functions from frozen inputs to frozen results. It loads no Django."""

from .calculation import calculate
from .results import Result
from .sizing import Sizing, size
from .study import Study, StudyError, load_study, parse_study, study_schema

ENGINE_VERSION = "3"
"""Frozen with each revision and saved run. Raise it whenever the same input could give another result."""

__all__ = [
    "ENGINE_VERSION",
    "Result",
    "Sizing",
    "Study",
    "StudyError",
    "calculate",
    "load_study",
    "parse_study",
    "size",
    "study_schema",
]
