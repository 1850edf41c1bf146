"""Gives a demonstration project its floors and their plans, and lays its networks on them. No figure changes."""

from functools import cache
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile

from apps.accounts.models import User
from apps.editor.edits.plan.commands import SetFloor
from apps.engine.routes import parse_route
from apps.engine.study.floors import Mark, Outline, Point, Spot, Tracing
from apps.engine.text import Text
from apps.plans import acts
from apps.plans.reading import Choice, Reading, read_in_process
from apps.plans.scale import Known
from apps.projects.drafts import changing_draft
from apps.projects.models import Project

from .architect import building, drawing_of, region_of


def add_plans(author: User, project: Project, job: str) -> Project:
    made_up = building(job)
    floors = [
        SetFloor(floor=f"floor-{at}", name=name, level=str(level), height=str(height))
        for at, (name, level, height, _) in enumerate(made_up["floors"])
    ]
    acts.change_floors(author, project, floors)
    plan_file = acts.add_file(author, project, SimpleUploadedFile(Text("floor-plans.dxf").el, drawing_of(job)))
    for position in range(len(made_up["drawings"])):
        picture = acts.keep_picture(plan_file, *_read(job, position))
        showing = [f"floor-{at}" for at, floor in enumerate(made_up["floors"]) if floor[3] == position]
        acts.use_picture(author, picture, showing, Known((0, 0, picture.width, 0), made_up["size"][0]))
    with changing_draft(author, project) as study:
        for network, places in zip(study["networks"], made_up["networks"], strict=True):
            _lay(network, places)
    return project


@cache
def _read(job: str, position: int) -> tuple[Choice, Reading]:
    choice = Choice(region=region_of(job, position))
    return choice, read_in_process(drawing_of(job), choice)


def _lay(network: dict[str, Any], places: dict[str, Any]) -> None:
    for segment in network["segments"]:
        if route := places.get("routes", {}).get(segment["to"]):
            segment["route"] = parse_route(route).write("el")
    appliances = {each["node"]: each["id"] for each in network["appliances"]}
    marks = [Mark(kind, Point(x, y, z), *map(appliances.get, node)) for kind, x, y, z, *node in places["marks"]]
    network["tracing"] = Tracing(Point(*places["meter"]), tuple(marks)).to_dict()
    for room in network["rooms"]:
        if room["name"] in places.get("outlines", ()):
            floor, x1, y1, x2, y2, vents = places["outlines"][room["name"]]
            room["outline"] = Outline(
                f"floor-{floor}", (Spot(x1, y1), Spot(x2, y1), Spot(x2, y2), Spot(x1, y2))
            ).to_dict()
            for opening, at in zip(room.get("openings", ()), vents, strict=True):
                opening["at"] = Spot(*at).to_dict()
