"""A made-up hotel: 300 mbar in buried PE, a regulator down to 25 mbar, and a boiler room with its devices."""

from apps.projects.draft_shape import storable
from tests.engine.flues.test_chimney import FULL, SECOND_STAGE, chimney
from tests.engine.studies import REGULATOR, appliance, segment, study


def hotel():
    valve, point = {"ball-valve": 1}, {"rated_flow_m3h": 30, "rated_dp_mbar": 0.5, "rated_density_kg_m3": 1.24}
    entry = [{"kind": kind} for kind in ("transition", "insulating-joint", "building-entry")]
    train = [{"kind": "filter", "kv": 60, "max_mbar": 500}, {"kind": "solenoid-valve", "name": "EV 50", **point}]
    rows = [
        segment("1", "2", 40, "50x4.6", pipe="pe", laying="buried", fittings=valve),
        segment("2", "3", 3, "DN40", devices=entry),
        segment("3", "4", 6, "DN50", devices=[{"kind": "gauge"}]),
        segment("4", "5", 4, "DN50", fittings=valve, devices=train),
        segment("4", "6", 12, "DN25", fittings=valve, devices=[{"kind": "sub-meter", "kv": 9, "max_flow_m3h": 6}]),
    ]
    flue = {"system": "chimney", "chimney": chimney(FULL, SECOND_STAGE)}
    placement = {"room": "Boiler room", "flue": flue}
    boiler = appliance("5", 21.2, power_kw=180, flue_type="B23", min_mbar=23, max_mbar=50, placement=placement)
    room = {"name": "Boiler room", "use": "boiler-room", "openings": [{"to": "outside", "area_cm2": 500}]}
    regulators = [{"node": "3", "outlet_mbar": 25, "name": "R 40", **REGULATOR}]
    network = {"name": "Hotel", "supply_mbar": 300, "regulators": regulators, "rooms": [room]}
    return storable(study(rows, [boiler, appliance("6", 3, "commercial", flue_type="A1")], network))
