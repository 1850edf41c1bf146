import hashlib
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Annotated, Any

import msgspec

from apps.engine.inputs import Record, described
from apps.engine.text import Text

REGULATION = "Δ3/Α/11346, ΦΕΚ Β΄ 963/15-07-2003"

Source = Annotated[str, described(Text("Source"), max_length=300)]


class Figure(Record, frozen=True):
    """A value of a rule set. One that could not be checked against its source is not `confirmed`."""

    value: Annotated[float, msgspec.Meta(ge=-1e9, le=1e9)]
    source: Source
    confirmed: bool = True


@dataclass(frozen=True)
class Definition:
    """What a figure means, the range that makes sense for it, and its value in `gr-2003`."""

    key: str
    group: Text
    label: Text
    unit: str
    value: float
    least: float = 0
    most: float = 1e6
    source: str = REGULATION
    confirmed: bool = True


class Stage(Record, frozen=True):
    """One pressure test: strength or tightness."""

    pressure_mbar: Annotated[float, described(Text("Test pressure"), "mbar", gt=0, le=1e5)]
    settling_min: Annotated[float, described(Text("Settling time"), "min", ge=0, le=1e4)]
    duration_min: Annotated[float, described(Text("Duration"), "min", gt=0, le=1e4)]
    allowed_drop_mbar: Annotated[float, described(Text("Allowed drop"), "mbar", ge=0, le=1e3)] = 0.0
    resolution_mbar: Annotated[float, described(Text("Gauge resolution"), "mbar", gt=0, le=1e3)] | None = None


class Procedure(Record, frozen=True):
    """The pressure tests for supplies above one pressure and up to another."""

    above_mbar: Annotated[float, described(Text("Supply above"), "mbar", ge=0, le=1000)]
    up_to_mbar: Annotated[float, described(Text("Supply up to"), "mbar", gt=0, le=1000)]
    strength: Annotated[Stage, described(Text("Strength test"))]
    tightness: Annotated[Stage, described(Text("Tightness test"))]
    source: Source


class RuleSet(Record, frozen=True, dict=True):
    name: Annotated[str, described(Text("Name"), min_length=1, max_length=60)]
    figures: dict[str, Figure]
    procedures: Annotated[tuple[Procedure, ...], msgspec.Meta(max_length=20)] = ()

    def __getitem__(self, key: str) -> float:
        return self.figures[key].value

    @cached_property
    def content_hash(self) -> str:
        return hashlib.sha256(msgspec.json.encode(_canonical(self), order="sorted")).hexdigest()

    def procedure_for(self, supply_mbar: float) -> Procedure | None:
        return next((each for each in self.procedures if each.above_mbar < supply_mbar <= each.up_to_mbar), None)


def _canonical(value: Any) -> Any:
    """The same for equal rule sets. Defaults are left out, so that a later optional field changes no hash."""
    if isinstance(value, Record):
        pairs = zip(_fields(value.__class__), msgspec.structs.astuple(value), strict=True)
        return {field.encode_name: _canonical(item) for field, item in pairs if item != field.default}
    if isinstance(value, dict):
        return {key: _canonical(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return list(map(_canonical, value))
    # Adding zero turns 1 into 1.0, and −0.0 into 0.0.
    return value if isinstance(value, bool | str) else value + 0.0


_fields = cache(msgspec.structs.fields)
