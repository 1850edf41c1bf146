"""What a rule set can ask of a gauge's scale. The baseline asks nothing."""

from functools import partial

from apps.engine.text import Text

from .definition import Definition

_share = partial(Definition, group=Text("Tests and certificates"), unit="%", value=None, source="", most=100)

DEFINITIONS = (
    _share("test.step_of_scale", label=Text("Greatest step of a gauge, as a share of its scale"), least=0.001),
    _share("test.share_of_scale", label=Text("Advised least test pressure, as a share of the gauge's scale")),
)
