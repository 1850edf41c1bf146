"""How often an installation in use is checked again, with the values of `gr-2003`."""

from functools import partial

from apps.engine.text import Text

from .definition import Definition

_months = partial(Definition, group=Text("Periodic checks"), unit="months")

DEFINITIONS = (
    _months("maintenance_months", label=Text("Maintenance falls due every"), value=12, least=1, most=120),
    _months("retest_months", label=Text("Repeat tightness test every (0: none)"), value=0, most=240),
)
