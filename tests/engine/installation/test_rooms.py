"""Each rule of rooms and air on both sides of its limit. The limits are written out, apart from the baseline."""

from copy import deepcopy

import pytest

from apps.engine import StudyError, calculate, parse_study
from apps.engine.rules import label_of, parse_rule_set
from tests.engine.flues.test_chimney import chimney
from tests.engine.installation.test_rules import FACTS

ROOF = {"outlet": "roof", "above_roof_m": 1, "near_edge": True, "above_edge_m": 0.7, "condensing": False}
MAKER = ROOF | {"system": "maker", "length_m": 5, "max_length_m": 5}
HOOD = ROOF | {"system": "hood"}
SOLENOID = {"kind": "solenoid-valve", "kv": 1000}
BOILER_ROOM = {"use": "boiler-room", "fire_rating_min": 60, "detector": True}
INTERLOCKED = {"extractor": True, "interlock": True}


def vent(area, level=None, to="outside"):
    return {"to": to, "area_cm2": area, "level": level}


def room(name="R", **facts):
    return {
        "name": name,
        "use": "utility",
        "volume_m3": 30,
        "opens_outside": True,
        "openings": [],
        "extractor": False,
    } | facts


def appliance(flue_type, power=24, at="R", flue=MAKER, kind=None, **placement):
    kind = kind or ("cooker" if flue_type.startswith("A") else "boiler")
    placement = {"room": at, "connection": "rigid", "flue": None if flue_type.startswith("A") else flue} | placement
    return {"node": "3", "kind": kind, "flue_type": flue_type, "power_kw": power, "placement": placement}


def network(rooms, *appliances, name="N", devices=(SOLENOID,), **more):
    pipe = {"length_m": 0.1, "pipe": "steel-medium", "size": "DN65", "fittings": {"ball-valve": 1}}
    segments = [{"from": "1", "to": "2", "devices": list(devices), **pipe}]
    segments += [{"from": "2", "to": str(3 + at), **pipe} for at in range(len(appliances))]
    placed = [deepcopy(each) | {"node": str(3 + at)} for at, each in enumerate(appliances)]
    return {"name": name, "meter_node": "1", "segments": segments, "appliances": placed, "rooms": rooms} | more


def building(*networks, **more):
    return {"format": "aerio-study/1", "installation": FACTS, "networks": list(networks)} | more


def study(rooms, *appliances, **more):
    return building(network(rooms if isinstance(rooms, list) else [rooms], *appliances, **more))


def findings(document):
    every = [each for result in calculate(parse_study(document)).networks for each in result.findings]
    assert all(each.message("el") != each.message("en") and "{" not in each.advice("el") for each in every)
    return [each for each in every if each.rule.startswith(("room", "ventilation", "flue", "appliance"))]


def found(document):
    return {f"{each.rule} {each.severity}" for each in findings(document)}


def under(document, tables):
    tables = {name: {"source": "made up"} | table for name, table in tables.items()}
    rules = parse_rule_set({"format": "aerio-rules/2", "name": "own", "extends": "gr-2003", "tables": tables})
    return document | {"rules": label_of(rules), "rule_set": rules.to_dict()}


VENTED = {"openings": [vent(150)]}
AIRTIGHT = {"ventilation-air warning"}


@pytest.mark.parametrize(
    ("use", "allowed"),
    [("escape-route", ""), ("garage", "C"), ("bedroom", "C"), ("bathroom", "C"), ("living", "ABC"), ("kitchen", "ABC")],
)
def test_which_types_a_room_may_have(use, allowed):
    for flue_type in ("A1", "B23", "C33"):
        broken = "room-forbidden error" in found(study(room(use=use, **VENTED), appliance(flue_type, 10)))
        assert broken == (flue_type[0] not in allowed)


def test_an_appliance_in_no_known_room_is_open_and_one_outdoors_needs_none():
    assert found(study([], appliance("C33x"))) == {"room-unknown open"}
    assert found(study([], appliance("B23", 180, location="outdoors"))) == set()
    assert found(study(room(use="bedroom"), appliance("B23", location="outdoors"))) == {"room-unknown open"}
    assert found(study(room("Κουζίνα"), appliance("C33x", at="ΚΟΥΖΙΝΑ"))) == set()


def test_above_50_kw_needs_a_rated_boiler_room():
    assert found(study(room(), appliance("C33x", 24.9), appliance("C33x", 25.1))) == set()
    two = appliance("C33x", 25), appliance("C33x", 25.1)
    assert found(study(room(detector=True), *two)) == {"room-boiler error"}
    assert found(study(room(**BOILER_ROOM), *two)) == set()
    assert found(study(room(**BOILER_ROOM | {"fire_rating_min": 59}), *two)) == {"room-boiler error"}
    assert found(study(room(**BOILER_ROOM | {"detector": False}), *two)) == {"room-detector warning"}
    assert found(study(room(**BOILER_ROOM), *two, devices=())) == {"room-detector warning"}


def test_a_boiler_room_that_is_tiny_or_opens_into_another_is_doubted():
    def within(*others, **facts):
        return found(study([room(**BOILER_ROOM, **facts), *others], appliance("C33x", 60)))

    assert (within(volume_m3=8), within(volume_m3=None), within(volume_m3=7.9)) == (
        set(),
        set(),
        {"room-volume warning"},
    )
    assert within(room("Hall")) == set()
    assert within(room("Hall"), openings=[vent(1, to="Hall")]) == {"room-boiler open"}
    assert within(room("Hall", openings=[vent(1, to="R")])) == {"room-boiler open"}


@pytest.mark.parametrize(("power", "needed"), [(36, 150), (50, 150), (50.1, 152), (180, 410)])
def test_the_openings_of_type_b(power, needed):
    def with_area(area):
        return study(
            room(**BOILER_ROOM, volume_m3=999, openings=[vent(100), vent(area - 100)]), appliance("B23", power)
        )

    assert found(with_area(needed)) == set()
    (finding,) = findings(with_area(needed - 1))
    assert (finding.rule, finding.severity, finding.value, finding.limit) == (
        "ventilation-air",
        "error",
        needed - 1,
        needed,
    )
    assert "1 cm²" in finding.advice()


@pytest.mark.parametrize(("volume", "warned"), [(300, []), (301, ["Hall"])])
def test_air_that_rests_on_an_unlikely_volume_next_door_is_warned_of(volume, warned):
    rooms = [room(volume_m3=8, openings=[vent(150, to="Hall")]), room("Hall", use="living", volume_m3=volume)]
    [result] = calculate(parse_study(study(rooms, appliance("B23", 24)))).networks
    assert [each.where for each in result.findings if each.rule == "room-volume"] == warned


def test_type_a_counts_with_type_b_and_type_c_does_not():
    kitchen = room(use="kitchen", volume_m3=140, **INTERLOCKED | {"extractor": False})
    assert found(study(kitchen, appliance("B23", 24), appliance("A1", 11), appliance("C33x", 20))) == AIRTIGHT
    assert found(study(kitchen | {"volume_m3": 150}, appliance("B23", 24.1), appliance("A1", 11))) == {
        "ventilation-air error"
    }


def test_24_kw_with_no_opening_need_96_m3():
    assert found(study(room(volume_m3=96), appliance("B23"))) == AIRTIGHT
    (finding,) = findings(study(room(volume_m3=95.9), appliance("B23")))
    assert "96 m³" in finding.message()
    assert found(study(room(volume_m3=96, opens_outside=False), appliance("B23"))) == {"ventilation-air error"}


@pytest.mark.parametrize(
    ("area", "opens", "expected"),
    [(150, True, "warning"), (149, True, "error"), (150, False, "error"), (150, None, "open")],
)
def test_a_joined_room_lends_its_volume(area, opens, expected):
    rooms = [room(openings=[vent(area, to="Hall")]), room("Hall", volume_m3=66, opens_outside=opens)]
    assert found(study(rooms, appliance("B23"))) == {f"ventilation-air {expected}"}


def test_a_shared_volume_must_cover_all_that_draw_on_it():
    def two(hall, first=10):
        rooms = [
            room(name, volume_m3=size, openings=[vent(150, to="Hall")]) for name, size in (("R", first), ("S", 10))
        ]
        return found(
            study([*rooms, room("Hall", use="living", volume_m3=hall)], appliance("B23"), appliance("B23", at="S"))
        )

    assert two(172) == two(86, first=96) == AIRTIGHT
    assert "ventilation-air error" in two(171.9) & two(85.9, first=500)


def test_identical_units_share_a_common_rooms_volume():
    def flats(hall):
        own = network([room(volume_m3=10, openings=[vent(150, to="Hall")])], appliance("B23"), copies=3)
        return found(building(own, rooms=[room("Hall", use="living", volume_m3=hall)]))

    assert (flats(258), flats(257)) == (AIRTIGHT, {"ventilation-air error"})


def test_a_common_room_adds_up_networks_and_copies_and_a_networks_own_does_not():
    boiler = appliance("C33x", 17)
    assert found(study(room(), boiler, copies=9)) == set()
    parts = network([], boiler, copies=2), network([], boiler, name="M")
    assert found(building(parts[0], rooms=[room(detector=True)])) == set()
    result = calculate(parse_study(building(*parts, rooms=[room(detector=True)])))
    assert [each.verdict for each in result.networks] == ["fail", "fail"]
    assert result.to_dict()["networks"][1]["rooms"][0]["power_kw"] == 51


def test_spillage():
    def b1(volume, *openings):
        return found(study(room(volume_m3=volume, openings=list(openings)), appliance("B12")))

    assert b1(24, vent(150)) == b1(5, vent(75, "low"), vent(75, "high")) == set()
    assert b1(23.9, vent(150)) == b1(5, vent(76, "low"), vent(74, "high")) == {"ventilation-spillage error"}
    assert b1(5, vent(75, "low"), vent(75)) == {"ventilation-spillage open"}


def test_a_b4x_has_a_draught_diverter_too():
    def within(volume):
        return found(study(room(volume_m3=volume, **VENTED), appliance("B42")))

    assert (within(24), within(23.9)) == (set(), {"ventilation-spillage error"})


def test_the_proposed_openings_meet_every_rule_at_once():
    document = study(
        room(**BOILER_ROOM, volume_m3=9, openings=[vent(50, "low")]), appliance("B12", 60), appliance("C33")
    )
    proposed = calculate(parse_study(document)).to_dict()["networks"][0]["rooms"][0]["proposed_openings"]
    assert [(each["area_cm2"], each.get("level")) for each in proposed] == [(25, "low"), (75, "high"), (20, None)]
    document["networks"][0]["rooms"][0]["openings"] += proposed
    assert found(document) == set()


@pytest.mark.parametrize(
    ("own", "other", "expected"),
    [
        ({"extractor": True, "lockout": True}, {}, None),
        ({"extractor": True, "lockout": False, "interlock": True}, {}, "error"),
        ({"extractor": True}, {}, "open"),
        ({"extractor": None}, {}, "open"),
        ({}, {"extractor": True, "lockout": False}, "error"),
        ({"lockout": False}, {"extractor": True}, "error"),
        ({"lockout": True}, {"extractor": True}, None),
        ({}, {"extractor": True, "lockout": True}, None),
        ({"extractor": True, "lockout": True}, {"extractor": True, "lockout": False}, "error"),
        ({}, {"extractor": None}, "open"),
    ],
)
def test_an_extractor_near_a_type_b(own, other, expected):
    rooms = [room(**VENTED, **own), room("K", openings=[vent(10, to="R")], **other)]
    assert found(study(rooms, appliance("B23"))) == ({f"ventilation-extractor {expected}"} if expected else set())


def test_no_vent_is_proposed_until_the_rooms_openings_are_known():
    (listed,) = calculate(parse_study(study(room(openings=None), appliance("B23")))).to_dict()["networks"][0]["rooms"]
    assert listed["proposed_openings"] == []


def test_a_hood_takes_a_b1x_in_a_commercial_kitchen_with_an_interlock():
    kitchen = room(use="commercial-kitchen", detector=True, lockout=False, **VENTED, **INTERLOCKED)
    oven = appliance("B11", flue=HOOD, kind="commercial")
    assert found(study(kitchen, oven)) == set()
    assert found(study(kitchen, oven | {"kind": "boiler"})) == {"flue-system warning"}
    assert found(study(kitchen | {"interlock": False}, oven)) == {"ventilation-extractor error"}
    assert "flue-system error" in found(study(kitchen, appliance("B23", flue=HOOD)))
    assert "flue-system error" in found(study(kitchen | {"use": "kitchen"}, appliance("B11", flue=HOOD)))


@pytest.mark.parametrize(
    ("power", "facts", "holds"),
    [
        (14, {"volume_m3": 20}, True),
        (14, {"volume_m3": 19.9}, False),
        (14, {"opens_outside": False}, False),
        (14, {"volume_m3": 5, **INTERLOCKED, **VENTED}, True),
        (14, {"volume_m3": 5, **INTERLOCKED, "openings": [vent(149)], "fan_supply": False}, False),
        (14, {"volume_m3": 5, **INTERLOCKED, "fan_supply": True}, True),
        (14, {"volume_m3": 5, "extractor": True, "interlock": False, **VENTED}, False),
        (14.1, {}, False),
        (50, INTERLOCKED | {"fan_supply": False}, True),
        (50.1, INTERLOCKED | {"fan_supply": False}, False),
        (50.1, INTERLOCKED | {"fan_supply": True}, True),
    ],
)
def test_flueless_cooking(power, facts, holds):
    expected = set() if holds else {"ventilation-flueless error"}
    assert found(study(room(use="kitchen", **facts), appliance("A1", power))) == expected


def test_free_text_checks_nothing_and_is_kept_as_the_reason():
    heater = appliance("A1", 4, kind="space-heater", air_provision="A large window")
    shared = appliance("C43x", flue=ROOF | {"system": "shared"}, flue_provision="The block's chimney")
    listed = findings(study(room(use="kitchen"), heater, shared))
    assert {(each.rule, each.severity, each.reason) for each in listed} == {
        ("ventilation-flueless", "open", "A large window"),
        ("flue-not-checked", "open", "The block's chimney"),
    }
    assert found(study(room(use="living"), appliance("A1", 4))) == {"ventilation-flueless open"}


def test_every_type_c_without_the_mark_needs_the_vent():
    assert found(study(room(**VENTED), appliance("C53"))) == found(study(room(), appliance("C53x"))) == set()
    assert found(study(room(openings=[vent(149)]), appliance("C53"))) == {"ventilation-vent error"}


def test_the_largest_older_vent_counts_once_and_only_where_openings_are_missing():
    two = appliance("C53", 10, vent_cm2=150), appliance("C53", 10, vent_cm2=100)
    assert found(study(room(openings=None), *two)) == set()
    assert found(study(room(openings=None), two[1], two[1])) == found(study(room(), *two)) == {"ventilation-vent error"}


def test_a_flow_that_contradicts_the_power_is_open():
    def at(flow):
        return found(study(room(), appliance("C33x", 17) | {"flow_m3h": flow}))

    assert (at(2.5), at(2.51)) == (set(), {"appliance-flow open"})
    assert "room-boiler error" in found(study(room(), appliance("C33x", None) | {"flow_m3h": 6}))


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (
            study(room(openings=[vent(150, to="Attic")]), appliance("C33x")),
            r"rooms\[0\].openings\[0\].to: .*“R” leads to “Attic”",
        ),
        (study(room(openings=[vent(150, to="r")]), appliance("C33x")), "same room"),
        (study([room(), room("r")], appliance("C33x")), r"rooms\[1\].name"),
        (study(room(), appliance("C33x")) | {"rooms": [room()]}, "a common one"),
        (study(room("Outside"), appliance("C33x")), "open air"),
        (
            study(room(), appliance("B23", flue={"chimney": chimney(stack={"rise_m": 17})})),
            r"node 3, .*chimney.rise_m: It rises 17",
        ),
    ],
)
def test_refusals_name_the_place(document, words):
    with pytest.raises(StudyError, match=words):
        parse_study(document)


def test_a_rule_set_forbids_and_allows_by_room_and_its_gaps_are_open():
    rows = [
        {"when": {"room_use": ["living"], "flue_type": ["B"]}, "value": 0},
        {"when": {"room_use": ["bedroom"]}, "value": 1},
    ]

    def within(use, **table):
        return found(under(study(room(use=use, **VENTED), appliance("B23")), {"room.allowed": {"rows": rows} | table}))

    assert (within("living"), within("bedroom")) == ({"room-forbidden error"}, set())
    assert (within("utility"), within("utility", otherwise="inherit")) == ({"room-forbidden open"}, set())
    assert within("bathroom", otherwise="inherit") == {"room-forbidden error"}


def test_a_rule_sets_table_can_go_by_the_rooms_power():
    table = {"rows": [{"value": 0, "plus": {"rate": 6, "of": "room_power_kw"}}]}
    for area, expected in ((240, set()), (239, {"ventilation-vent error"})):
        document = study(room(openings=[vent(area)]), appliance("C33", 20), appliance("C33x", 20))
        assert found(under(document, {"ventilation.vent": table})) == expected


def test_alike_appliances_are_surveyed_once():
    result = calculate(parse_study(study(room(), *[appliance("C33x", 1)] * 30))).networks[0]
    assert [len(each.appliances) for each in result.inspection.of_appliances] == [30]
