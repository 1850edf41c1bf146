from dataclasses import dataclass

from apps.engine.text import Text

from .sources import REGULATION, Standing
from .tables import Table


@dataclass(frozen=True)
class Definition:
    """What a figure means, the range that makes sense for it, and its value where a rule set gives none."""

    key: str
    group: Text
    label: Text
    unit: str
    value: float | None
    """None where there is no single figure: the limit is `table`, or holds only if a rule set gives it."""
    least: float = 0
    most: float = 1e6
    source: str | Text = REGULATION
    confirmed: bool = True
    """If not, each result that rests on it has a warning of its own."""
    standing: Standing = "second-hand"
    conditions: tuple[str, ...] = ()
    """Those that a table for it may use. With none, it is a plain figure."""
    table: Table | None = None
    yes_no: bool = False
    """Its values are 1 for yes and 0 for no."""
    erratum: Text | None = None
    """The true source, where the one that is hashed into gr-2003 is wrong."""

    @property
    def table_name(self) -> str:
        return self.key.removeprefix("limit.")

    @property
    def title(self) -> Text:
        return Text.join([self.group, self.label], ": ")
