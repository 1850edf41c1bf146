"""The attachments that a rule set asks for."""

from dataclasses import dataclass

from apps.engine.inputs import Fault, InputError
from apps.engine.rules import GR_2003
from apps.engine.text import Text
from apps.projects.models import Project
from apps.projects.rules import rules_for

from .models import Attachment

LACKING = Text("The rule set requires this attachment. Attach it, and say what it is.")


@dataclass(frozen=True)
class Wanted:
    code: str
    label: Text
    required: bool
    attached: bool


def wanted_attachments(project: Project) -> list[Wanted]:
    listed = (rules_for(project) or GR_2003).attachments
    if not listed:
        return []
    given = set(Attachment.objects.current().filter(project=project).values_list("purpose", flat=True))
    return [Wanted(code, each.label, each.required, code in given) for code, each in listed.items()]


def require_attachments(project: Project) -> None:
    if lacking := [each for each in wanted_attachments(project) if each.required and not each.attached]:
        raise InputError(Fault("no-attachment", ("attachments", each.code), LACKING, each.label) for each in lacking)
