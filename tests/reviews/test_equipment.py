import copy

from tests.engine.studies import solved
from tests.hotel import hotel
from tests.reviews.test_reading_a_study import changes, remarks


def test_each_change_of_a_regulator_a_device_or_a_room_is_named():
    old = hotel()
    new = copy.deepcopy(old)
    head = new["networks"][0]
    head["regulators"][0]["outlet_mbar"] = 24
    head["rooms"][0]["openings"][0]["area_cm2"] = 400
    head["segments"][3]["devices"][0]["kv"] = 90
    head["segments"][2]["devices"] = [{"kind": "filter", "kv": 70}]
    head["appliances"][0]["placement"]["flue"]["chimney"]["loads"].pop()
    found = [each[1:] for each in changes(old, new)]
    assert found[:5] == [
        ("Regulators · 3: Outlet pressure", "25 mbar", "24 mbar"),
        ("Rooms · Boiler room: Permanent openings · The outside: Free area", "500 cm²", "400 cm²"),
        ("Devices · Filter: Added", "–", "Kind: Filter · Kv: 70 m³/h"),
        ("Devices · Pressure gauge: Removed", "Kind: Pressure gauge", "–"),
        ("Devices · Filter: Kv", "60 m³/h", "90 m³/h"),
    ]
    assert found[5][0].endswith("Loads · 55 g/s: Removed")


def test_new_ids_alone_are_no_change():
    assert changes(hotel(), hotel()) == []


def test_regulators_devices_and_stated_pressures_are_pointed_out():
    document = hotel()
    document["networks"][0]["regulators"][0]["outlet_mbar"] = 40
    found = [each for each in remarks(document, "choice") if each[0] != "chimney"]
    assert [code for code, _ in found] == ["supply", "regulator", "supply", *["device"] * 3, "appliance-pressure"]
    assert "the allowed drop is 15 mbar" in found[0][1]
    assert "the allowed drop is 2 mbar" in found[2][1]


def test_a_drop_near_the_limit_of_a_regulator_s_zone():
    document = hotel()
    document["networks"][0]["segments"][0]["length_m"] = 14 / solved(document).segments[0].gradient_mbar_m
    assert [words[:25] for _, words in remarks(document, "near-limit")] == ["Regulator at node 3: drop"]
