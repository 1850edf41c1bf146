from collections.abc import Iterable

from django import template

from apps.engine.catalogue import FITTINGS, KINDS, PIPES
from apps.engine.study import Appliance
from apps.web.language import say

register = template.Library()

_LABELS = PIPES | FITTINGS | KINDS


@register.filter
def label(code: str) -> str:
    """The name of a pipe, a fitting or a kind of appliance. One that a rule set adds goes by its code."""
    return say(_LABELS[code]) if code in _LABELS else code


@register.filter
def at_node(appliances: Iterable[Appliance], node: str) -> list[Appliance]:
    return [appliance for appliance in appliances if appliance.node == node]
