import io

import ezdxf
import pytest

from apps.drawing import draw, study_dxf, study_svg
from apps.drawing.plans.scene import draw_study
from apps.drawing.symbols import SYMBOLS
from apps.engine import parse_study
from apps.engine.catalogue import FITTINGS, KINDS
from apps.engine.rule_examples import under_rules
from apps.engine.rules import parse_rule_set
from apps.engine.study.equipment import DEVICE_KINDS
from tests.engine.studies import appliance, segment, solved, study
from tests.hotel import hotel
from tests.rule_files import rule_file


def drawn(document):
    result = solved(document)
    return draw(result.network, "en", result)


def on_floor_plans():
    def at(x, z):
        return {"x_m": x, "y_m": 0, "z_m": z}

    document = study(
        [segment("1", "2", 13, route="3 up, 4 east, 0.5 up, 2 east, 3.5 down")], [appliance("2") | {"id": "boiler"}]
    )
    marks = [{"kind": "crossing", "at": at(2, 4)}, {"kind": "terminal", "at": at(7, 1), "appliance": "boiler"}]
    document["networks"][0]["tracing"] = {"meter": at(0, 1), "marks": marks}
    document["floors"] = [{"id": name, "name": name, "level_m": level} for name, level in (("0", 0), ("1", 3))]
    return set().union(*(floor.used for floor in draw_study(parse_study(document), [solved(document)], "en", 40)))


def test_a_study_can_place_every_symbol_of_the_legend():
    kinds = [*KINDS, "kiln"]
    rows = [segment("1", f"a{n}", 9, joints=("welded", "threaded")[n % 2]) for n in range(len(kinds))]
    rows += [segment("1", "up", route="1 up, 1 east, 1 down", length=3), segment("up", "x"), segment("up", "y")]
    rows += [
        segment("x", "end", fittings=dict.fromkeys(FITTINGS, 1), devices=[{"kind": kind} for kind in DEVICE_KINDS])
    ]
    loads = [appliance(f"a{n}", 1, kind) for n, kind in enumerate(kinds)]
    own_kind = parse_rule_set(rule_file(kinds={"kiln": {"name": "Kiln", "source": "made up"}}))
    document = under_rules(study(rows, loads, installation={"appliance_valves": True}), own_kind)
    assert set(SYMBOLS) - drawn(document).used - drawn(hotel()).used - on_floor_plans() == set()


def test_the_regulator_and_the_chimney_have_their_figures_in_svg_and_dxf():
    parsed = parse_study(hotel())
    space = ezdxf.read(io.StringIO(study_dxf(parsed, "en").decode())).modelspace()
    blocks = {each.dxf.name for each in space.query("INSERT") if each.dxf.layer != "GAS-LEGEND"}
    assert blocks >= {"GAS-REGULATOR", "GAS-INSULATOR", "GAS-ENTRY", "GAS-SOLENOID-VALVE", "GAS-CHIMNEY", "GAS-VENT"}
    assert blocks == {each.dxf.name for each in space.query("INSERT[layer=='GAS-LEGEND']")}
    for words in ("25 mbar", "Ø250 · H 16 m", "vents 500 cm²"):
        assert words in [each.dxf.text for each in space.query("TEXT")]
        assert f">{words}<" in study_svg(parsed, "en")


@pytest.mark.parametrize(("route", "crosses"), [("2 east, 1 north, 1 west, 3 south", True), ("2 east, 1 north", False)])
def test_the_legend_explains_a_crossing_only_where_there_is_one(route, crosses):
    assert ("Crossing" in study_svg(parse_study(study([segment("1", "2", route=route)])), "en")) == crosses


def test_a_regulator_that_breaks_a_rule_is_marked():
    document = hotel()
    document["networks"][0]["regulators"][0]["max_flow_m3h"] = 5
    assert [part.key for part in drawn(document).parts if part.kind == "node" and "broken" in part.states] == ["3"]
