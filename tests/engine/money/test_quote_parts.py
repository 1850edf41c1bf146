"""The quote by kind of property, the equipment in the bill, and the emissions."""

from decimal import Decimal as D

import pytest

from apps.engine import calculate, parse_study
from apps.engine.inputs import InputError, read
from apps.engine.money import QuoteTerms, SavingsInput, Tariff, bill_of_materials, costs_of, make_quote, yearly_savings
from apps.engine.money.tariff import Model
from apps.engine.sample import sample_building
from apps.engine.typical_jobs import job_example
from tests.engine.studies import appliance, segment, study

PRICES = {
    "boiler 24": (850, 1150),
    "water-heater 24": (620, 740),
    "water-heater 28": (950, 1150),
    "cooker 11": (900, 1500),
}
MODELS = [
    Model(f"{name} {grade}", D(price), name.split()[0], float(name.split()[1]))
    for name, prices in PRICES.items()
    for grade, price in zip("AB", prices, strict=True)
]
TARIFF = Tariff(models={"appliances": MODELS})


def materials_of(document):
    return bill_of_materials(calculate(parse_study(document)))


def quote_of(document, tariff=TARIFF, **terms):
    return make_quote(materials_of(document), tariff, read(QuoteTerms, terms))


def boiler(copies=1, **more):
    return study(appliances=[appliance("2", **{"power_kw": 24, **more})], network={"copies": copies})


def of_boiler(**supply):
    return {"construction": 0, "parts": {"Flat": {"appliances": {"2": supply}}}}


def sums(pair):
    return pair.plain, pair.dearer


def test_the_worked_building():
    document, parts = sample_building(), {}
    fees = [(100, 170), (250, 700), (250, 700), (250, 500), (250, 500), (250, 650)]
    for network, (fee, construction) in zip(document["networks"], fees, strict=True):
        names = {each["node"]: f"{each['kind']} {each['power_kw']}" for each in network["appliances"]}
        chosen = {node: {"plain": f"{name} A", "dearer": f"{name} B"} for node, name in names.items()}
        parts[network["name"]] = {"study_fee": fee, "construction": construction, "appliances": chosen}
    quote = quote_of(document, parts=parts)
    assert [(part.properties, *sums(part.each)) for part in quote.parts] == [
        (4, 1120, 1420),
        (2, 3320, 4340),
        (2, 3320, 4340),
        (2, 3120, 4140),
        (1, 3450, 4550),
        (1, 3600, 4700),
    ]
    assert (sums(quote.net), quote.doubts) == ((31_050, 40_570), ())


def test_the_model_that_the_study_names_has_its_own_price_in_both_packages():
    quote = quote_of(boiler(name="BOILER 24 b"), construction=0)
    assert (sums(quote.net), quote.has_second_package) == ((1150, 1150), False)


def test_a_large_boiler_never_takes_a_small_ones_price():
    with pytest.raises(InputError, match="Boiler 180 kW is above 35 kW"):
        quote_of(boiler(power_kw=180, flow=21), construction=0)
    assert sums(quote_of(boiler(power_kw=180, flow=21), **of_boiler(plain_price=9000)).net) == (9000, 9000)


def test_a_model_that_is_gone_stops_the_quote_and_a_different_one_is_named():
    with pytest.raises(InputError, match="no price for “gone”"):
        quote_of(boiler(), **of_boiler(plain="gone"))
    for name, differs in (("boiler 24 A", False), ("cooker 11 A", True)):
        assert bool(quote_of(boiler(), **of_boiler(plain=name)).doubts) == differs
    assert "is larger" in quote_of(boiler(power_kw=20), **of_boiler(plain="boiler 24 A")).doubts[0].en


def test_the_clients_own_appliance_is_still_fitted():
    terms = {"labour_per_appliance": 60, "parts": {"Flat": {"appliances": {"2": {"owned": True}}}}}
    tariff = Tariff({"pipe/steel-medium/DN20": D(10), "support/steel-medium/DN20": D(1)})
    assert sums(quote_of(boiler(), tariff, **terms).net) == (71, 71)
    terms["parts"]["Flat"]["labour"] = 100
    assert sums(quote_of(boiler(), tariff, **terms, construction=5000).net) == (111, 111)


def test_free_lines_a_discount_and_one_package():
    lines = [
        {"description": "Flue kit", "price": 90, "network": "Flat"},
        {"description": "Scaffolding", "price": 12, "quantity": "2,5"},
    ]
    terms = {"construction": 60, "free_lines": lines, "discount_percent": 10, "discount": 27}
    assert sums(quote_of(boiler(3), **terms).net) == (2700, 3510)
    single = quote_of(boiler(3), **terms, one_package=True, network="Flat")
    assert (sums(single.net), single.has_second_package) == ((900, 900), False)
    for change, cause in (
        ({"discount": 2728}, "more than"),
        ({"free_lines": [lines[0] | {"network": "X"}]}, "no longer"),
    ):
        with pytest.raises(InputError, match=cause):
            quote_of(boiler(3), **terms | change)
    assert "not used" in quote_of(boiler(), construction=0, parts={"Renamed": {"study_fee": 1}}).doubts[-1].en


def listed(bill, *groups):
    lines = [(line.item, line.quantity) for line in bill.lines if line.item.group in groups]
    return {(item.code, item.detail.en if item.code == "vent" else item.size): count for item, count in lines}


def test_the_bill_lists_the_equipment():
    flue = {"system": "maker", "bore_mm": 100, "length_m": 2, "drain": True}
    pipes = [
        segment("1", "2", 12.5, "32x3", pipe="pe"),
        segment("2", "3", devices=[{"kind": "filter", "name": "F-1"}, {"kind": "transition"}]),
        segment("3", "4", 1, "22x1", pipe="copper"),
    ]
    inner = {"area_cm2": 150, "to": "Hall"}
    rooms = [
        {"name": "Kitchen", "detector": True, "openings": [inner, *[{"to": "outside", "area_cm2": 75}] * 2]},
        {"name": "Hall", "openings": [inner | {"to": "KITCHEN"}]},
    ]
    network = {"supply_mbar": 100, "regulators": [{"node": "3", "outlet_mbar": 22}], "rooms": rooms, "copies": 2}
    placed = appliance("4", placement={"room": "Kitchen", "flue": flue, "vent_cm2": 500})
    materials = materials_of(study(pipes, [placed], network, rooms=[{"name": "Plant", "detector": True}]))
    bill = materials.per_property[0][1]
    assert listed(bill, "devices", "flues") == {
        ("regulator", ""): 1, ("filter", "DN20"): 1, ("transition", "DN20"): 1, ("flue-kit", "Ø100"): 1,
        ("condensate-drain", ""): 1, ("vent", "75 cm²"): 2, ("vent", "150 cm², between rooms"): 1,
        ("detector", ""): 1,
    }  # fmt: skip
    assert [line.item.label.en for line in bill.lines if line.item.code == "transition"] == [
        "Transition between materials (Steel – Copper)",
        "Transition between materials (Steel – Polyethylene (PE))",
    ]
    assert listed(bill, "fixings")["warning-tape", ""] == D("12.5")
    assert listed(materials.building, "flues")["detector", ""] == 3
    costs = costs_of(bill, Tariff(models={"devices": [Model("f-1", D("33.30"))]}))
    assert [(each.amount, each.price.basis) for each in costs.lines if each.line.item.code == "filter"] == [
        (D("33.30"), "own")
    ]


def test_a_chimney_is_listed_by_the_metre():
    document = job_example("boiler-room")
    duct = document["networks"][0]["appliances"][0]["placement"]["flue"]["chimney"]["chimney"]
    assert listed(materials_of(document).building, "flues")["chimney", f"Ø{duct['bore_mm']}"] == 16


def test_extinguishers_are_counted_for_each_room_that_uses_gas():
    placed = [appliance("2", placement={"room": name}) for name in ("Kitchen", "kitchen", "Store")]
    document = study(appliances=placed, installation={"extinguishers": 2})
    assert listed(materials_of(document).building, "equipment") == {("extinguisher", ""): 4}


@pytest.mark.parametrize(
    ("fuel", "avoided_mg_mj"), [("heating-oil", [219.7, 0, 9, 2, 2]), ("heavy-oil", [1399.7, 70, 7, 92, 2])]
)
def test_the_emissions_avoided(fuel, avoided_mg_mj):
    # 1,000 m³ of 10 kWh are 36,000 MJ.
    oil = {"gas_m3": 1000, "gas_eur_kwh": 0.05, "other_eur_kwh": 0.1, "fuel": fuel}
    emissions = yearly_savings(read(SavingsInput, {"oil": oil, "gas_kwh_m3": 10})).to_dict()["emissions"]
    assert [each["avoided_kg"] for each in emissions] == pytest.approx([0.036 * each for each in avoided_mg_mj])


def test_one_transition_serves_both_directions_of_flow():
    pipes = [segment("1", "2", 1, "DN25"), segment("2", "3", 9, "32x3", pipe="pe"), segment("3", "4", 1, "DN25")]
    bill = materials_of(study(pipes, [appliance("4")])).building
    assert [line.quantity for line in bill.lines if line.item.code == "transition"] == [2]
