"""The columns of a study's tables. They follow from its Records, so a new field needs no work here.

Networks, segments and appliances are rows. All else is a field and its value, one to a row. A workbook gives each
kind of row a sheet; a CSV file has all the columns side by side.
"""

from dataclasses import replace

from apps.engine.catalogue import APPLIANCE_KINDS, MATERIALS
from apps.engine.study import Appliance, Network, Segment, Study
from apps.engine.text import Text

from ..columns import Column, columns_of

STUDY_SHEET = Text("Study")
NETWORKS_SHEET = Text("Networks")
SEGMENTS_SHEET = Text("Segments")
APPLIANCES_SHEET = Text("Appliances")
GUIDE_SHEET = Text("Guide")

NETWORK = Column("network", Text("Network"), aliases=("network name", "όνομα δικτύου"), path=("name",))
FIELD = Column("field", Text("Field"))
VALUE = Column("value", Text("Value"))
HINT = Column("hint", Text("Hint"))

_ALIASES = {
    "from": ("from node", "από κόμβο", "αρχή"),
    "to": ("to node", "προς κόμβο", "έως", "τέλος"),
    "length_m": ("L",),
    "rise_m": ("ΔH", "height difference", "υψομετρική"),
    "pipe": ("material", "υλικό", "είδος σωλήνα"),
    # Not "DN": under it, 15 would mean copper 18x1, but be read as 15x1.
    "size": ("diameter", "διάσταση"),
    "kind": ("appliance", "συσκευή", "είδος συσκευής"),
    "flow_m3h": ("flow", "παροχή"),
    "meter_node": ("meter", "μετρητής"),
    # The headings of 0.2.0.
    "copies": ("Like properties",),
    "supply_mbar": ("Πίεση τροφοδοσίας",),
}
_SYNONYMS = {
    "pipe": {word: code for code, each in MATERIALS.items() for word in each.spellings},
    "kind": {word: code for code, each in APPLIANCE_KINDS.items() for word in (each.sheet_code, *each.spellings)},
}


def _table(record: type, id_key: str, id_label: Text) -> tuple[Column, ...]:
    def fitted(column: Column) -> Column:
        if column.key == "id":
            return replace(column, key=id_key, label=id_label)
        aliases = (*column.aliases, *_ALIASES.get(column.key, ()))
        return replace(column, aliases=aliases, synonyms=_SYNONYMS.get(column.key, {}))

    return tuple(map(fitted, columns_of(record)))


SEGMENT_COLUMNS = _table(Segment, "segment_id", Text("Segment id"))
APPLIANCE_COLUMNS = _table(Appliance, "appliance_id", Text("Appliance id"))
_OF_NETWORKS = _table(Network, "network_id", Text("Network id"))
NETWORK_COLUMNS = tuple(column for column in _OF_NETWORKS if len(column.path) == 1 and column.key != "name")
NETWORK_FIELDS = tuple(column for column in _OF_NETWORKS if len(column.path) > 1)
# A rule set is not for typing over: it is known by its hash.
STUDY_FIELDS = tuple(
    replace(column, label=Text("File format")) if column.key == "format" else column
    for column in columns_of(Study)
    if column.path[0] != "rule_set"
)

ALL_COLUMNS = (NETWORK, *NETWORK_COLUMNS, *SEGMENT_COLUMNS, *APPLIANCE_COLUMNS, FIELD, VALUE, HINT)
