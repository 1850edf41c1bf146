import io
import math
import random
import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import ezdxf
import pytest

from apps.drawing import draw, draw_in_pieces, legend_svg, study_dxf, study_svg, to_svg
from apps.engine import calculate, parse_study
from apps.engine.inputs import InputError
from apps.engine.sample import sample_building
from tests.engine.studies import segment, study

SVG = "{http://www.w3.org/2000/svg}"


def study_of(segments, appliances=(), name="Flat"):
    rows = [{"length_m": 1, "pipe": "steel-medium", "size": "DN25"} | row for row in segments]
    network = {"name": name, "meter_node": "1", "segments": rows, "appliances": list(appliances)}
    return parse_study({"format": "aerio-study/1", "networks": [network]})


def drawing_of(study, position=0):
    result = calculate(study).networks[position]
    return draw(result.network, "el", result)


def random_study(count, seed):
    chance, rows = random.Random(seed), []
    for node in range(2, count + 2):
        length = chance.uniform(0.1, 9)
        ends = {"from": str(chance.randint(max(1, node - 3), node - 1)), "to": str(node)}
        rows.append(ends | {"length_m": length, "rise_m": chance.choice([0, 0, length, -length / 3])})
    leaves = sorted({row["to"] for row in rows} - {row["from"] for row in rows})
    return study_of(rows, [{"node": node, "kind": "boiler", "flow_m3h": 2.8} for node in leaves])


def assert_labels_are_clear(drawing):
    boxes = [part.label.box for part in drawing.parts if part.label]
    for a, b in combinations(boxes, 2):
        assert a.right <= b.left or b.right <= a.left or a.bottom <= b.top or b.bottom <= a.top
    points = [symbol.at for part in drawing.parts for symbol in part.symbols]
    for a, b in (ends for part in drawing.parts if part.run for ends in pairwise(part.run.points)):
        points += [(a[0] + (b[0] - a[0]) * i / 12, a[1] + (b[1] - a[1]) * i / 12) for i in range(13)]
    assert not any(left < x < right and top < y < bottom for left, top, right, bottom in boxes for x, y in points)


@pytest.mark.parametrize("position", range(6))
def test_no_label_of_the_sample_building_covers_anything(position):
    assert_labels_are_clear(drawing_of(parse_study(sample_building()), position))


def test_an_appliance_with_no_room_at_its_node_has_a_line_to_it_that_crosses_no_pipe():
    main = {"from": "1", "to": "2", "length_m": 8.9, "route": "3.9 m north, 3.2 m east, 1.8 m south"}
    branch = {"from": "2", "to": "3", "length_m": 1.5, "rise_m": 1, "route": "0.5 m west, 1 m up"}
    cookers = [{"node": node, "kind": "cooker", "flow_m3h": 1} for node in "34"]
    drawing = drawing_of(study_of([main, branch | {"fittings": {"ball-valve": 1}}, {"from": "2", "to": "4"}], cookers))
    hemmed_in, free = (part for part in drawing.parts if part.kind == "appliance")
    node, end = hemmed_in.tie
    assert node == next(part.at for part in drawing.parts if part.kind == "node" and part.key == "3")
    assert max(abs(end[0] - hemmed_in.at[0]), abs(end[1] - hemmed_in.at[1])) == pytest.approx(11)
    assert end[1] >= node[1], "The main runs above the node."
    assert (free.tie, to_svg(drawing).count('class="tie"')) == (None, 1)


@pytest.mark.parametrize(("count", "seed"), [(20, 1), (30, 2), (300, 3)])
def test_a_schematic_keeps_its_labels_and_nodes_apart(count, seed):
    drawing = drawing_of(random_study(count, seed))
    assert_labels_are_clear(drawing)
    nodes = [part.at for part in drawing.parts if part.kind == "node"]
    assert min(math.dist(a, b) for a, b in combinations(nodes, 2)) > 25


@pytest.mark.parametrize("arms", [3, 9, 40])
def test_crowded_nodes_do_not_blow_the_drawing_up(arms):
    study = study_of([{"from": str(1 + (node - 2) // arms), "to": str(node)} for node in range(2, 302)])
    bounds = drawing_of(study).bounds
    assert max(bounds.width, bounds.height) < 300 * 112  # No larger than all its pipes in one line.


def test_a_route_runs_along_the_isometric_axes():
    drawing = drawing_of(study_of([{"from": "1", "to": "2", "route": "2 east, 1 up, 3 north"}]))
    angles = [math.degrees(math.atan2(a[1] - b[1], b[0] - a[0])) for a, b in pairwise(drawing.parts[0].run.points)]
    assert angles == pytest.approx([-30, 90, 30])


def test_the_worst_path_broken_limits_and_marks_are_classes():
    study = study_of(
        [
            {"from": "1", "to": "2", "id": "main", "size": "DN32", "laying": "embedded"},
            {"from": "2", "to": "3", "id": "thin", "size": "DN10", "length_m": 9},
            {"from": "2", "to": "4", "id": "wide"},
        ],
        [{"node": node, "kind": "boiler", "flow_m3h": 2.8, "id": f"at {node}"} for node in "34"],
    )
    markup = to_svg(drawing_of(study), {"wide": "changed", "at 4": "pinned"})
    classes = {g.get("data-key"): g.get("class") for g in ElementTree.fromstring(markup).iter(f"{SVG}g")}
    assert classes["main"] == "segment is-hidden is-worst is-broken"
    assert classes["thin"] == "segment is-visible is-worst is-broken"
    assert classes["wide"] == "segment is-visible is-changed"
    assert classes["at 4"] == "appliance is-pinned"
    assert "5,60 m³/h" in markup
    assert "style" not in markup


def test_names_stay_text():
    name = '<a b="c">&%%d'
    study = study_of([{"from": "1", "to": name, "size": None}], name=name)
    assert [text.text for text in ElementTree.fromstring(study_svg(study, "en")).iter(f"{SVG}text")].count(name) == 2
    texts = ezdxf.read(io.StringIO(study_dxf(study, "en").decode())).modelspace().query("TEXT")
    assert '<a b="c">&%%%%%%d' in [text.dxf.text for text in texts]


def test_the_legend_explains_what_is_drawn():
    shop = drawing_of(parse_study(sample_building()))
    legend = legend_svg("el", shop.used)
    assert all(word in legend for word in ("Μετρητής", "Λέβητας", "Κρουνός", "Ταυ καθαρισμού", "Καπναγωγός"))
    assert "Φλάντζα" not in legend
    assert "Φλάντζα" in legend_svg("el")


@pytest.mark.parametrize(("joints", "symbols"), [(None, []), ("welded", ["weld"]), ("threaded", ["socket"])])
def test_each_pipe_is_drawn_with_joints_that_it_can_have(joints, symbols):
    pipes = [segment("1", "2", pipe="multilayer", size="32x3"), segment("2", "3")]
    document = study(pipes, [], installation={"joints": joints})
    plastic, steel, *_ = drawing_of(parse_study(document)).parts
    assert [each.symbol for each in (*plastic.symbols, *steel.symbols)] == ["socket", *symbols]
    del pipes[1]["size"]
    assert ("Welded joint" in study_svg(parse_study(document), "en")) == (joints == "welded")


def test_long_names_that_differ_at_the_end_are_told_apart():
    names = [f"Λεβητοστάσιο υπογείου πτέρυγας {letter}" for letter in "ΑΒ"]
    drawing = drawing_of(study_of([{"from": "1", "to": name} for name in names]))
    assert [part.label.lines[0][-1] for part in drawing.parts if part.key in names] == ["Α", "Β"]


@pytest.mark.parametrize(
    "whole",
    [
        random_study(60, 4),
        study_of([{"from": "1", "to": str(node)} for node in range(2, 42)]),
        study_of([{"from": str(node), "to": str(node + 1)} for node in range(1, 41)]),
    ],
    ids=["tree", "star", "chain"],
)
def test_pieces_show_everything_once_and_point_at_one_another(whole):
    def contents(drawings):
        parts = (part for drawing in drawings for part in drawing.parts if part.kind != "node")
        return sorted((part.kind, part.key, part.label.lines, part.states) for part in parts)

    result = calculate(whole).networks[0]
    pieces = draw_in_pieces(result, "en", lambda bounds: max(bounds.width, bounds.height) < 700)
    assert len(pieces) > 1
    assert contents(pieces) == contents([draw(result.network, "en", result)])
    assert ["meter" in piece.used for piece in pieces] == [True] + [False] * (len(pieces) - 1)
    nodes = [{part.key: part for part in piece.parts if part.kind == "node"} for piece in pieces]
    capped = [name for each in nodes for name, part in each.items() if part.symbols[0].symbol == "cap"]
    assert not set(capped) & {each.from_ for each in result.network.segments}
    for number, own in enumerate(nodes[1:], 2):
        name, *_level, note = next(iter(own.values())).label.lines
        earlier = int(note.removeprefix("from part "))
        assert earlier < number
        assert str(number) in re.findall(r"\d+", nodes[earlier - 1][name].label.lines[-1])


def test_the_dxf_is_sound_and_in_layers():
    document = ezdxf.read(io.StringIO(study_dxf(parse_study(sample_building()), "el").decode()))
    assert not document.audit().has_errors
    layers = document.modelspace().groupby("layer")
    assert sum(each.dxftype() == "TEXT" for each in layers["GAS-TEXT-SEGMENT"]) == 2 * 28
    assert sum(each.dxf.name == "GAS-BOILER" for each in layers["GAS-APPLIANCE"]) == 6
    assert layers["GAS-TITLE"][0].dxf.text == "Ισόγειο, κατάστημα"


def test_a_network_too_large_to_draw_is_refused():
    study = study_of([{"from": str(node), "to": str(node + 1)} for node in range(1, 3002)])
    with pytest.raises(InputError, match="3001 straight runs"):
        draw(study.networks[0], "en")
