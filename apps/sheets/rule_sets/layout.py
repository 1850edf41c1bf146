"""The sheets of a rule set's workbook. A sheet is known by its first column, so it may be renamed or left out."""

from dataclasses import dataclass, replace

from apps.engine.findings import VERDICTS
from apps.engine.inputs.records import description_of
from apps.engine.rules import Figure, Procedure, RuleSet
from apps.engine.rules.additions import ADDITIONS, AddedSize
from apps.engine.rules.conditions import When
from apps.engine.rules.tables import Row, Table
from apps.engine.text import Text

from ..columns import Column, columns_of


@dataclass(frozen=True)
class Part:
    name: str
    title: Text
    key: Column
    """Says which figure, table or addition a row is of."""
    columns: tuple[Column, ...]


_shared: dict[str, Column] = {}


def _columns(*records: type, without: tuple[str, ...] = ()) -> tuple[Column, ...]:
    """The reader has one list of headings for all sheets, so a field such as `source` is one column in each."""
    own = (column for record in records for column in columns_of(record) if column.key not in without)
    return tuple(_shared.setdefault(column.key, _plain(column)) for column in own)


def _plain(column: Column) -> Column:
    """A bound of a range takes the unit of its condition."""
    unit = description_of(When, column.path[1]).unit if column.path[0] == "when" else column.unit
    return replace(column, unit=unit, aliases=(), required=False)


def _code(part: str, title: Text) -> Column:
    return Column(part, Text("{part}: code").format(part=title))


ABOUT = Column("about", Text("What it is (not read)"))
VERDICT = Column("verdict", Text("Expected verdict"), choices=VERDICTS)
STUDY = Column("study", Text("Study, as JSON"))
_TABLE_FIELDS = _columns(Table)

HEAD = Part(
    "head",
    Text("Rule set"),
    Column("rule_set", Text("Name of the rule set"), required=True),
    _columns(RuleSet, without=("name", "to_check")),
)
FIGURES = Part("figures", Text("Figures"), Column("figure", Text("Key of the figure")), (ABOUT, *_columns(Figure)))
TABLES = Part(
    "tables", Text("Tables"), Column("table", Text("Key of the table")), (ABOUT, *_columns(Row), *_TABLE_FIELDS)
)
_PROCEDURE = _columns(Procedure)
# Their own headings would read as those of a table's condition.
_ABOVE, _UP_TO = (replace(each, label=Text.join([Text("Test procedure"), each.label], ": ")) for each in _PROCEDURE[:2])
PROCEDURES = Part("procedures", Text("Test procedures"), _ABOVE, (_UP_TO, *_PROCEDURE[2:]))
SIZES = Part("sizes", Text("Sizes"), Column("size_of", Text("Size of the material")), _columns(AddedSize))
ADDED = tuple(
    Part(name, each.title, _code(name, each.title), _columns(each.record)) for name, each in ADDITIONS.items()
)
EXAMPLES = Part("examples", Text("Example studies"), Column("example", Text("Name of the example")), (VERDICT, STUDY))
TO_CHECK = Part("to_check", Text("Still to be checked"), Column("to_check", Text("Key to be checked")), (ABOUT,))

PARTS = (HEAD, FIGURES, TABLES, PROCEDURES, ADDED[0], SIZES, *ADDED[1:], EXAMPLES, TO_CHECK)
ALL_COLUMNS = tuple(dict.fromkeys(column for part in PARTS for column in (part.key, *part.columns)))
OF_WHOLE_TABLE = frozenset(_TABLE_FIELDS)
"""Given on any one of a table's rows."""
