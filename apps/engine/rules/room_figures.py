"""The baseline's figures for rooms, combustion air, flues and flue gas."""

from functools import partial

from apps.engine.text import Text

from .conditions import OF_APPLIANCE, OF_ROOM, When
from .definition import Definition
from .sources import OUR_OWN
from .tables import Row, Table

FEUVO = Text("The German model ordinance on firing installations (FeuVO)")
G_631 = Text("DVGW G 631, the German rule for commercial kitchens")
GERMAN_PRACTICE = Text("German practice for gas installations")
BOILER_ROOMS = Text("ΦΕΚ 963/Β/2003, and Π.Δ. 41/2018 as first published")
BUILDING_CODE = Text("The Greek building code of 1989")
EMISSIONS = Text.same("ΥΑ 189533/2011")

_room = partial(Definition, group=Text("Rooms"), conditions=OF_ROOM)
_air = partial(Definition, group=Text("Combustion air"), conditions=OF_ROOM, source=FEUVO, standing="borrowed")
_own_air = partial(_air, source=OUR_OWN, standing="own")
_flue = partial(Definition, group=Text("Flues"), conditions=OF_APPLIANCE, most=100)
_reading = partial(Definition, group=Text("Flue gas readings"), conditions=("kind", "flue_type", "power_kw"))
_allowed = partial(_room, unit="", value=None, most=1, conditions=OF_APPLIANCE, yes_no=True)

_BY_FIRE = (
    Row(0, When(room_use=("escape-route",))),
    Row(0, When(room_use=("garage",), flue_type=("A", "B"))),
    Row(1),
)
_BY_FUMES = (Row(0, When(room_use=("bedroom", "bathroom"), flue_type=("A", "B"))), Row(1))

DEFINITIONS = (
    _allowed(
        "room.allowed",
        label=Text("An appliance may stand in the room (1: yes, 0: no)"),
        source=FEUVO,
        standing="borrowed",
        table=Table("", _BY_FIRE, "borrowed"),
    ),
    _allowed(
        "room.allowed-bedroom",
        label=Text("The same for bedrooms and bathrooms, unless the rule set has the table above"),
        source=OUR_OWN,
        standing="own",
        table=Table("", _BY_FUMES, "own"),
    ),
    _room(
        "room.boiler-above",
        label=Text("Power of types B and C above which a boiler room is needed"),
        unit="kW",
        value=50,
        source=BOILER_ROOMS,
    ),
    _room("room.fire-rating", label=Text("Fire rating of a boiler room"), unit="min", value=60, source=BOILER_ROOMS),
    _room(
        "room.boiler-volume",
        label=Text("Volume under which a boiler room gets a warning"),
        unit="m³",
        value=8,
        source=OUR_OWN,
        standing="own",
    ),
    _room(
        "room.detector",
        label=Text("A boiler room or a commercial kitchen should have a detector (1: yes, 0: no)"),
        unit="",
        value=1,
        most=1,
        yes_no=True,
        source=OUR_OWN,
        standing="own",
    ),
    Definition(
        "appliance.flow-excess",
        Text("Installation rules"),
        Text("How far the power that a connection value implies may exceed the stated one"),
        "%",
        25,
        most=1000,
        source=OUR_OWN,
        standing="own",
    ),
    _air("ventilation.air", label=Text("Openings to the outside for type B"), unit="cm²", value=150),
    _air("ventilation.air-above", label=Text("Power above which those openings grow"), unit="kW", value=50),
    _air("ventilation.air-rate", label=Text("Their growth for each further kW"), unit="cm²/kW", value=2),
    _air("ventilation.volume", label=Text("Volume that will do in place of openings"), unit="m³/kW", value=4),
    _air("ventilation.volume-up-to", label=Text("Greatest power for which volume will do"), unit="kW", value=35),
    _air("ventilation.joined", label=Text("Opening by which another room's volume counts"), unit="cm²", value=150),
    _air(
        "ventilation.spillage-volume",
        label=Text("Volume of the room of a type B1x"),
        unit="m³/kW",
        value=1,
        source=GERMAN_PRACTICE,
    ),
    _air(
        "ventilation.spillage-vent",
        label=Text("Or else, its openings both high and low"),
        unit="cm²",
        value=75,
        source=GERMAN_PRACTICE,
    ),
    _air(
        "ventilation.lockout",
        label=Text("A type B near an extractor needs a lockout (1: yes, 0: no)"),
        unit="",
        value=1,
        most=1,
        yes_no=True,
    ),
    _own_air("ventilation.kitchen-volume", label=Text("Volume of a kitchen with type A"), unit="m³", value=20),
    _own_air("ventilation.kitchen-vent", label=Text("Or else, the vent for its extractor"), unit="cm²", value=150),
    _air(
        "ventilation.interlock-above",
        label=Text("Power of type A above which an interlocked extractor is needed"),
        unit="kW",
        value=14,
        source=G_631,
    ),
    _air(
        "ventilation.fan-above",
        label=Text("Power of type A above which a fan must supply the air"),
        unit="kW",
        value=50,
        source=G_631,
    ),
    _flue("flue.above-roof", label=Text("Height of an outlet above the roof"), unit="m", value=1, source=BUILDING_CODE),
    _flue("flue.above-edge", label=Text("Its height above a near edge"), unit="m", value=0.7, source=BUILDING_CODE),
    _flue(
        "flue.edge-within", label=Text("Distance within which an edge is near"), unit="m", value=3, source=BUILDING_CODE
    ),
    _flue(
        "flue.drain",
        label=Text("A condensing appliance needs a drain (1: yes, 0: no)"),
        unit="",
        value=1,
        most=1,
        yes_no=True,
        source=OUR_OWN,
        standing="own",
    ),
    _flue(
        "flue.flow-tolerance",
        label=Text("How far a chimney's flow may differ from that of the appliance's power"),
        unit="%",
        value=25,
        source=OUR_OWN,
        standing="own",
    ),
    _reading("flue-gas.loss", label=Text("Greatest flue loss"), unit="%", value=15, most=100, source=EMISSIONS),
    _reading("flue-gas.co", label=Text("Greatest CO, at 3 % O₂"), unit="ppm", value=90, source=EMISSIONS),
    _reading(
        "flue-gas.nox",
        label=Text("NOx above which a warning is given, at 3 % O₂"),
        unit="ppm",
        value=125,
        source=Text("The draft of ΥΑ 189533/2011"),
    ),
)
