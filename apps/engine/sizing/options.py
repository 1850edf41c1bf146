from typing import Annotated

from apps.engine.hydraulics.conditions import Limits
from apps.engine.inputs import Record, described
from apps.engine.text import Text

MOST_MARGIN = 99


class Options(Record, frozen=True):
    margin_percent: Annotated[float, described(Text("Margin"), "%", ge=0, le=MOST_MARGIN)] = 0.0
    min_dn: Annotated[int, described(Text("Smallest size"), "DN", ge=0, le=100)] = 0

    @property
    def share(self) -> float:
        """Of each pressure limit, which the margin leaves."""
        return 1 - self.margin_percent / 100

    def tighten(self, limits: Limits) -> Limits:
        """The margin is kept free under each pressure limit. The velocity limit stays."""
        return limits.scaled(self.share)
