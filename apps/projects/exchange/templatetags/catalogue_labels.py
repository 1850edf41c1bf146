from collections.abc import Iterable, Mapping

from django import template

from apps.engine.catalogue import FITTINGS, KINDS, PIPES
from apps.engine.study import Appliance
from apps.engine.study.equipment import DEVICE_KINDS, Regulator
from apps.engine.text import Text
from apps.web.language import say

register = template.Library()


@register.filter
def label(code: str, labels: Mapping[str, Text] = PIPES | FITTINGS | KINDS) -> str:
    """Give the labels of the study's own catalogue, which has what its rule set adds."""
    return say(labels[code]) if code in labels else code


@register.filter
def device_label(code: str) -> str:
    return label(code, DEVICE_KINDS)


@register.filter
def at_node(appliances: Iterable[Appliance | Regulator], node: str) -> list[Appliance | Regulator]:
    return [appliance for appliance in appliances if appliance.node == node]
