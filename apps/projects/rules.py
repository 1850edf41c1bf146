"""Which rule set a project is checked against."""

from functools import lru_cache
from uuid import UUID

from apps.engine.rule_examples import under_rules as under_rules
from apps.engine.rules import GR_2003, RuleSet, parse_rule_set

from .models import Project, PublishedRules


def current_rules(utility_id: UUID) -> RuleSet:
    """The utility's latest rule set, or `gr-2003` until it publishes one."""
    label = PublishedRules.objects.filter(utility_id=utility_id).values_list("label", flat=True).first()
    return _published(label) if label else GR_2003


def rules_for(project: Project) -> RuleSet | None:
    """Its utility's, or else the one that its firm chose. With neither, the study names its own."""
    if project.utility_id:
        return current_rules(project.utility_id)
    return _published(project.own_rules.label) if project.own_rules else None


@lru_cache(maxsize=64)
def _published(label: str) -> RuleSet:
    """A label holds its content's hash, so what it stands for never changes."""
    return parse_rule_set(PublishedRules.objects.filter(label=label).values_list("content", flat=True)[0])
