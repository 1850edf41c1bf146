"""What a firm does to a project, apart from typing its study."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import record
from apps.accounts.models import Organisation, Role, User
from apps.engine import ENGINE_VERSION, calculate, parse_study
from apps.engine.rules import RuleSet
from apps.web.language import in_both
from apps.web.refusals import Refused

from .drafts import BUILDING_FIELDS, changing_draft, index_for_search, lock, require_writer, start_draft
from .models import Project, Property, Revision
from .property_rows import property_names
from .rules import under_rules
from .starting import copied_study

PRICE_FIELDS = ("prices", "fitting_prices")
CONSUMER_FIELDS = ("consumer", "phone", "email", "connection_code", "use")


@transaction.atomic
def create_project(user: User, study: Any = None, utility: Organisation | None = None, **details: Any) -> Project:
    """`details` are the name, the building's fields and `own_rules`; they win over the study's own."""
    user.require_role(Role.ENGINEER, Role.INSTALLER)
    project = Project.objects.create(firm=user.organisation, utility=utility, name=str(_("Untitled project")))
    start_draft(user, project, {} if study is None else study)
    if details:
        update_project(user, project, **details)
    text = in_both(_("Created the project “%(name)s”."), name=project.name)
    record(user, "project.created", text, user.organisation, project_id=project.pk)
    return project


@transaction.atomic
def copy_project(user: User, project: Project, name: str = "", same_building: bool = True) -> Project:
    """Only the draft is copied: no consumer, revision, signature, test or approval."""
    if project.firm_id != user.organisation.pk:
        raise PermissionDenied
    study = copied_study(project.draft.document, same_building=same_building)
    name = name or str(_("%(name)s (copy)") % {"name": project.name[:180]})
    return create_project(user, study, project.utility, name=name, own_rules=project.own_rules)


@transaction.atomic
def update_project(user: User, project: Project, **details: Any) -> None:
    with changing_draft(user, project) as document:
        if "name" in details:
            document["name"] = details["name"]
        building = document["building"] if isinstance(document.get("building"), dict) else {}
        building |= {field: details[field] for field in BUILDING_FIELDS if field in details}
        document["building"] = {field: value for field, value in building.items() if value != ""}
    if details.get("utility", project.utility) != project.utility:
        if project.revisions.exists():
            raise Refused(_("The utility cannot change once a study has been submitted."))
        project.utility = details["utility"]
        project.save(update_fields=["utility"])
    if "own_rules" in details:
        project.own_rules = details["own_rules"]
        project.save(update_fields=["own_rules"])


@transaction.atomic
def update_properties(user: User, project: Project, changes: dict[Property, dict[str, str]]) -> None:
    """A property's name belongs to the study, and the rest to its row."""
    lock(project)
    require_writer(user, project)
    for row, values in changes.items():
        Property.objects.filter(pk=row.pk).update(**{key: values[key] for key in CONSUMER_FIELDS if key in values})
    with changing_draft(user, project) as document:
        networks = {network["id"]: network for network in document["networks"]}
        for row, values in changes.items():
            names = property_names(networks[row.network_id]) if row.network_id in networks else []
            if "name" in values and row.copy < len(names) and names[row.copy] != values["name"]:
                names[row.copy] = values["name"]
                networks[row.network_id]["properties"] = names
                # The row is renamed first, or its consumer would follow the old name to whichever row now has it.
                Property.objects.filter(pk=row.pk).update(name=values["name"])
    index_for_search(project)
    record(
        user, "project.properties", in_both(_("Changed the properties' details.")), project.firm, project_id=project.pk
    )


@transaction.atomic
def delete_project(user: User, project: Project) -> None:
    _lock_own(user, project)
    if project.revisions.exists():
        raise Refused(_("A project that was submitted is a legal record: it can be archived, but not deleted."))
    text = in_both(_("Deleted the project “%(name)s”."), name=project.name)
    record(user, "project.deleted", text, project.firm, project_id=project.pk)
    project.delete()


@transaction.atomic
def set_archived(user: User, project: Project, archived: bool) -> None:
    _lock_own(user, project)
    if archived == bool(project.archived_at):
        raise Refused(_("That has been done already."))
    if archived and project.stage == Project.Stage.SUBMITTED:
        raise Refused(_("The study awaits the utility's decision. Withdraw it before archiving."))
    project.archived_at = timezone.now() if archived else None
    project.erased_at = None  # A restored project can get new details, which must be erased in their turn.
    project.save(update_fields=["archived_at", "erased_at", "updated_at"])
    text = in_both(_("Archived the project.") if archived else _("Restored the project from the archive."))
    record(user, "project.archived" if archived else "project.restored", text, project.firm, project_id=project.pk)


@transaction.atomic
def freeze(user: User, project: Project, rules: RuleSet) -> Revision:
    """The draft, without its prices, as the next revision under these rules. Raises StudyError if it is unfinished."""
    lock(project)
    require_writer(user, project)
    priceless = {key: value for key, value in project.draft.document.items() if key not in PRICE_FIELDS}
    result = calculate(parse_study(under_rules(priceless, rules)))
    return Revision.objects.create(
        project=project,
        number=project.revisions.count() + 1,
        draft_version=project.draft.version,
        document=result.study.to_dict(),
        result=result.to_dict(),
        property_ids=[str(pk) for pk in project.properties.in_draft().values_list("pk", flat=True)],
        rules=result.study.rules,
        verdict=result.verdict,
        engine_version=ENGINE_VERSION,
        created_by=user,
    )


def _lock_own(user: User, project: Project) -> None:
    if project.firm_id != user.organisation.pk:
        raise PermissionDenied
    user.require_role(Role.OWNER, Role.ENGINEER)
    lock(project)
