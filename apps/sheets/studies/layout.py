"""The columns of a study's tables. They follow from its Records, so a new field needs no work here.

Networks, segments, appliances and their parts are rows. All else is a field and its value, one to a row. A workbook
gives each kind of row a sheet; a CSV file has all the columns side by side.
"""

from dataclasses import replace

from apps.engine.study import Appliance, Network, Segment, Study
from apps.engine.study.equipment import Device, Regulator
from apps.engine.study.rooms import Opening, Room
from apps.engine.text import Text

from ..columns import Column, columns_of
from ..vocabulary import with_trade_words

STUDY_SHEET = Text("Study")
NETWORKS_SHEET = Text("Networks")
SEGMENTS_SHEET = Text("Segments")
APPLIANCES_SHEET = Text("Appliances")
REGULATORS_SHEET, DEVICES_SHEET = Text("Regulators"), Text("Devices")
ROOMS_SHEET, OPENINGS_SHEET = Text("Rooms"), Text("Openings")
GUIDE_SHEET = Text("Guide")

NETWORK = Column("network", Text("Network"), aliases=("network name", "όνομα δικτύου"), path=("name",))
FIELD = Column("field", Text("Field"))
VALUE = Column("value", Text("Value"))
HINT = Column("hint", Text("Hint"))


def _headed(column: Column) -> Column:
    """A chimney's fields go by their full names: alone, "Altitude" or "Heat input" is about something else."""
    return replace(column, aliases=()) if "chimney" in column.path else with_trade_words(column)


def _table(record: type, id_key: str, id_label: Text) -> tuple[Column, ...]:
    return tuple(
        replace(column, key=id_key, label=id_label) if column.key == "id" else _headed(column)
        for column in columns_of(record)
    )


def _part(record: type, name: str, title: Text) -> tuple[Column, ...]:
    """Its headings name it, since a CSV file has them beside the segments' and the appliances'."""
    return tuple(
        replace(each, key=f"{name}.{each.key}", label=Text.join([title, each.label], ": "), aliases=(), required=False)
        for each in columns_of(record)
    )


SEGMENT_COLUMNS = _table(Segment, "segment_id", Text("Segment id"))
APPLIANCE_COLUMNS = _table(Appliance, "appliance_id", Text("Appliance id"))
_OF_NETWORKS = _table(Network, "network_id", Text("Network id"))
NETWORK_COLUMNS = tuple(column for column in _OF_NETWORKS if len(column.path) == 1 and column.key != "name")
NETWORK_FIELDS = tuple(column for column in _OF_NETWORKS if len(column.path) > 1)
# A rule set is not for typing over: it is known by its hash.
STUDY_FIELDS = tuple(
    replace(column, label=Text("File format")) if column.key == "format" else with_trade_words(column)
    for column in columns_of(Study)
    if column.path[0] != "rule_set"
)

REGULATOR_COLUMNS = _part(Regulator, "regulator", Text("Regulator"))
DEVICE_COLUMNS = _part(Device, "device", Text("Device"))
ROOM_COLUMNS = _part(Room, "room", Text("Room"))
OPENING_COLUMNS = _part(Opening, "opening", Text("Opening"))
DEVICE_SEGMENT = Column("device.segment", Text("Device: on the segment to node"))
OPENING_ROOM = Column("opening.room", Text("Opening: of the room"))
COMMON = Column("common", Text("Of the building, not of one network"), kind="yes-no")
NO_OPENINGS = Column("room.no_openings", Text("Room: it has no permanent openings"), kind="yes-no")

ALL_COLUMNS = (
    *(NETWORK, *NETWORK_COLUMNS, *SEGMENT_COLUMNS, *APPLIANCE_COLUMNS, *REGULATOR_COLUMNS),
    *(DEVICE_SEGMENT, *DEVICE_COLUMNS, COMMON, *ROOM_COLUMNS, NO_OPENINGS, OPENING_ROOM, *OPENING_COLUMNS),
    *(FIELD, VALUE, HINT),
)

_BY_KEY = {column.key: column for column in ALL_COLUMNS}
FROM, TO, PIPE, SIZE, BORE, ZETA = map(_BY_KEY.__getitem__, ("from", "to", "pipe", "size", "bore_mm", "zeta"))
NODE, KIND, FLOW, POWER = map(_BY_KEY.__getitem__, ("node", "kind", "flow_m3h", "power_kw"))
METER, SUPPLY = _BY_KEY["meter_node"], _BY_KEY["supply_mbar"]
FITTING_COLUMNS = frozenset(column for column in SEGMENT_COLUMNS if column.path[0] == "fittings")
