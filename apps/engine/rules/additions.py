"""What a rule set can add beside its limits."""

from typing import Annotated, Any, Literal, NamedTuple

import msgspec

from apps.engine.catalogue import JOINTS, LAYINGS, Joints, Laying
from apps.engine.findings import VERDICTS, Verdict
from apps.engine.inputs import Record, described
from apps.engine.text import Text

from .conditions import When
from .sources import Source, StandingField
from .tables import Number

ANSWERS = {"yes": Text("It must be yes"), "no": Text("It must be no"), "number": Text("A number within limits")}


class Named(Record, frozen=True, kw_only=True):
    name: Annotated[str, described(Text("Name"), min_length=1, max_length=300)]
    name_en: Annotated[str, described(Text("Name in English"), max_length=300)] = ""

    @property
    def label(self) -> Text:
        return Text(self.name_en or self.name, self.name)


class Cited(Named, frozen=True, kw_only=True):
    source: Source
    standing: StandingField = "second-hand"


class AddedSize(Record, frozen=True):
    nominal: Annotated[int, described(Text("Nominal size"), "DN", ge=4, le=600)]
    outer_mm: Annotated[float, described(Text("Outer diameter"), "mm", ge=4, le=1000)]
    wall_mm: Annotated[float, described(Text("Wall thickness"), "mm", ge=0.1, le=100)]
    kg_m: Annotated[float, described(Text("Weight"), "kg/m", ge=0, le=1000)] = 0.0


class AddedMaterial(Cited, frozen=True, kw_only=True):
    sizes: Annotated[tuple[AddedSize, ...], described(Text("Sizes"), min_length=1, max_length=30)]
    roughness_mm: Annotated[float, described(Text("Roughness"), "mm", ge=0, le=1)]
    metal: Annotated[bool, described(Text("Metal"))]
    joints: Annotated[tuple[Joints, ...], described(Text("Joints that it allows"), choices=JOINTS, max_length=10)] = ()
    layings: Annotated[
        tuple[Laying, ...],
        described(Text("Where it may be laid"), choices=LAYINGS, help=Text("Left blank, anywhere."), max_length=10),
    ] = ()
    standard: Annotated[str, described(Text("Standard", context="material"), max_length=100)] = ""
    prefix: Annotated[str, described(Text("Mark on drawings"), max_length=8)] = ""


class AddedFitting(Cited, frozen=True, kw_only=True):
    zeta: Annotated[float, described(Text.same("ζ"), ge=0, le=100)]
    valve: Annotated[bool, described(Text("It is a valve"))] = False


class AddedKind(Cited, frozen=True, kw_only=True):
    hose: Annotated[bool, described(Text("May be joined by a hose"))] = False
    sheet_code: Annotated[str, described(Text("Code on Sheet 1"), max_length=6)] = ""


class Simultaneity(Record, frozen=True):
    """One kind's factors for one appliance, two, and so on. The last serves any greater number."""

    factors: Annotated[
        tuple[Annotated[float, msgspec.Meta(ge=0.01, le=1)], ...],
        described(Text("Simultaneity factors"), min_length=1, max_length=100),
    ]
    source: Source
    standing: StandingField = "second-hand"


class Question(Cited, frozen=True, kw_only=True):
    """Asked of each network for which `when` holds."""

    answer: Annotated[Literal["yes", "no", "number"], described(Text("Answer"), choices=ANSWERS)] = "yes"
    at_least: Annotated[Number, described(Text("At least"))] | None = None
    up_to: Annotated[Number, described(Text("Up to"))] | None = None
    unit: Annotated[str, described(Text("Unit"), max_length=20)] = ""
    when: Annotated[When, described(Text("Conditions"))] = When()


class WantedAttachment(Named, frozen=True, kw_only=True):
    required: Annotated[bool, described(Text("Required"))] = True


class ChecklistItem(Named, frozen=True, kw_only=True):
    pass


class Example(Record, frozen=True):
    """A study, and the verdict that it must get before the rule set is published."""

    name: Annotated[str, described(Text("Name"), min_length=1, max_length=200)]
    verdict: Annotated[Verdict, described(Text("Expected verdict"), choices=VERDICTS)]
    study: Any


class Addition(NamedTuple):
    record: type[Record]
    title: Text


ADDITIONS = {
    "materials": Addition(AddedMaterial, Text("Added materials")),
    "fittings": Addition(AddedFitting, Text("Added fittings")),
    "kinds": Addition(AddedKind, Text("Added kinds of appliance")),
    "simultaneity": Addition(Simultaneity, Text("Simultaneity columns")),
    "questions": Addition(Question, Text("Own questions")),
    "attachments": Addition(WantedAttachment, Text("Attachments")),
    "checklist": Addition(ChecklistItem, Text("Inspection checklist")),
}
"""By their fields of RuleSet, each a mapping from a code. The workbook and the editor follow this."""
