"""A utility's own rule sets: copy one, edit it, see what it would change, and publish it."""

from collections.abc import Iterator
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import notify, record
from apps.accounts.models import Admission, Organisation, Role, User
from apps.engine import StudyError, calculate, parse_study
from apps.engine.inputs import Fault, InputError, Path
from apps.engine.pressure_tests import procedure_faults
from apps.engine.rules import GR_2003, SHIPPED, RuleSet, label_of, parse_rule_set
from apps.engine.text import Text, fold
from apps.projects.models import PublishedRules, Revision
from apps.projects.rules import current_rules, under_rules
from apps.web.language import in_both
from apps.web.refusals import Refused

from .models import RulesDraft

NAME_TAKEN = Text("Another rule set has this name. Give each version its own.")
NO_SOURCE = Text("Say where this comes from.")
OLD_SOURCE = Text("This differs from gr-2003, but still cites its source. Say where it comes from.")


def published_for(user: User) -> QuerySet[PublishedRules]:
    """A utility's own, or for a firm those of each utility that it applied to."""
    if user.in_firm:
        return PublishedRules.objects.filter(utility__applicants__firm=user.organisation)
    return PublishedRules.objects.filter(utility=user.organisation)


def draft_of(user: User) -> RulesDraft:
    user.require_role(Role.ADMIN)
    draft = RulesDraft.objects.filter(utility=user.organisation).first()
    if draft is None:
        raise Refused(_("No rule set is being edited. Copy one first."), "no-draft")
    return draft


def verdict_under(revision: Revision, rules: RuleSet) -> str:
    """A study that these rules refuse outright, for its supply pressure perhaps, fails."""
    try:
        return calculate(parse_study(under_rules(revision.document, rules))).verdict
    except StudyError:
        return "fail"


@transaction.atomic
def copy_rules(user: User, original: PublishedRules | None) -> RulesDraft:
    """None stands for `gr-2003`."""
    utility = _hold(user)
    if RulesDraft.objects.filter(utility=utility).exists():
        raise Refused(_("A rule set is being edited already. Publish or discard it first."), "draft-exists")
    name = f"{timezone.localdate():%Y}-v{utility.published_rules.count() + 1}"
    content = original.content if original else GR_2003.to_dict()
    return RulesDraft.objects.create(utility=utility, content=content | {"name": name})


@transaction.atomic
def save_rules(user: User, document: Any, version: int) -> RulesDraft:
    draft = _held_draft(user, version)
    draft.content, draft.version = _checked(draft.utility, document).to_dict(), version + 1
    draft.save()
    return draft


@transaction.atomic
def discard_rules(user: User) -> None:
    _hold(user)
    draft_of(user).delete()


@transaction.atomic
def publish_rules(user: User, version: int) -> PublishedRules:
    """`version` is the draft that the admin looked at. Frozen revisions keep the rule set that they have."""
    draft = _held_draft(user, version)
    utility = draft.utility
    rules, in_force = _checked(utility, draft.content), current_rules(utility.pk)
    if (rules.figures, rules.procedures) == (in_force.figures, in_force.procedures):
        raise Refused(_("The draft does not differ from the rule set in force."), "unchanged")
    published = PublishedRules.objects.create(
        utility=utility,
        version=utility.published_rules.count() + 1,
        label=label_of(rules),
        content=rules.to_dict(),
        published_by=user,
    )
    draft.delete()
    text = in_both(_("%(utility)s published the rule set “%(name)s”."), utility=utility.name, name=rules.name)
    record(user, "rules.published", text, utility)
    admitted = utility.applicants.filter(state=Admission.State.ADMITTED).select_related("firm")
    engineers = [person for each in admitted for person in each.firm.people(Role.ENGINEER)]
    notify([*engineers, *utility.people(Role.REVIEWER)], text, reverse("reviews:rule-set", args=[published.pk]))
    return published


def _hold(user: User) -> Organisation:
    user.require_role(Role.ADMIN)
    return Organisation.objects.select_for_update(no_key=True).get(pk=user.organisation.pk)


def _held_draft(user: User, version: int) -> RulesDraft:
    _hold(user)
    draft = draft_of(user)
    if draft.version != version:
        raise Refused(_("Someone saved this rule set in the meantime. Nothing was overwritten."), "stale")
    return draft


def _checked(utility: Organisation, document: Any) -> RuleSet:
    rules = parse_rule_set(document)
    faults = [*_source_faults(rules), *procedure_faults(rules)]
    names = [label.rpartition("@")[0] for label in utility.published_rules.values_list("label", flat=True)]
    if fold(rules.name) in map(fold, [*SHIPPED, *names]):
        faults.insert(0, Fault("name-taken", ("name",), NAME_TAKEN))
    if faults:
        raise InputError(faults)
    return rules


def _source_faults(rules: RuleSet) -> Iterator[Fault]:
    """Every result prints the sources, so a changed value must not pass for the regulation's."""
    cited: list[tuple[Path, str, bool]] = []
    for key, figure in rules.figures.items():
        shipped = GR_2003.figures[key]
        cited.append(
            (("figures", key), figure.source, figure.value != shipped.value and figure.source == shipped.source)
        )
    shipped_sources = {each.source for each in GR_2003.procedures}
    for index, each in enumerate(rules.procedures):
        cited.append(
            (("procedures", index), each.source, each not in GR_2003.procedures and each.source in shipped_sources)
        )
    for path, source, outdated in cited:
        if not source.strip():
            yield Fault("no-source", (*path, "source"), NO_SOURCE)
        elif outdated:
            yield Fault("old-source", (*path, "source"), OLD_SOURCE)
