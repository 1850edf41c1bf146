from dataclasses import replace
from typing import Annotated

from apps.engine.hydraulics.conditions import Limits
from apps.engine.inputs import Record, described
from apps.engine.text import Text

MOST_MARGIN = 99


class Options(Record, frozen=True):
    margin_percent: Annotated[float, described(Text("Margin"), "%", ge=0, le=MOST_MARGIN)] = 0.0
    min_dn: Annotated[int, described(Text("Smallest size"), "DN", ge=0, le=100)] = 0

    def tighten(self, limits: Limits) -> Limits:
        """The margin is kept free under each pressure limit. The velocity limit stays."""
        share = 1 - self.margin_percent / 100
        return replace(
            limits,
            total_mbar=limits.total_mbar * share,
            mains_mbar=limits.mains_mbar * share,
            branch_mbar=limits.branch_mbar * share,
            riser_mbar=limits.riser_mbar * share,
        )
