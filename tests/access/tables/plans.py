from tests.access.rows import BOTH, FIRM, WRITERS, api, get, post
from tests.access.world import PRIVATE, SHARED
from tests.drawn_plans import on_a_plan, photo, picture_in, upload
from tests.submissions import submitted

KNOWN = {"length": {"ends": [0, 0, 300, 0], "metres": 30}, "second_length": {"ends": [0, 0, 0, 200], "metres": 20}}
SCALE = {"ends": "0 0 300 0", "length": "30", "second_ends": "0 0 0 200", "second_length": "20", "floors": ["ground"]}


def used(world):
    return on_a_plan(world.draft, world.engineer, f"{PRIVATE}.png")


def used_file(world):
    return used(world).plan_file


def as_cad(world):
    plan_file = used_file(world)
    plan_file.format = "dxf"  # Its job is not run.
    plan_file.save()
    return plan_file


def unused_file(world):
    return picture_in(world.draft, world.engineer, photo(), f"{PRIVATE}.png").plan_file


def with_plan(world):
    return used_file(world).project


def by_hash(world):
    return world.draft, used(world).sha256


def of_submission(world):
    picture = on_a_plan(world.withdrawn_project, world.engineer, f"{SHARED}.png")
    return submitted(world.withdrawn_project, world.engineer), picture.sha256


def a_file(world):
    return {"file": upload(photo(), "plan.png")}


ROWS = [
    get("plans:page", FIRM, with_plan),
    post("plans:page", WRITERS, "draft", a_file),
    post("plans:floor", WRITERS, "draft", {"name": "Ισόγειο", "level": "0"}),
    post("plans:sheets", FIRM, with_plan),
    get("plans:image", FIRM, by_hash),
    get("plans:snaps", FIRM, by_hash),
    get("plans:submitted-image", BOTH, of_submission),
    get("plans:original", FIRM, used_file),
    post("plans:remove", WRITERS, unused_file),
    post("plans:dxf", FIRM, as_cad),
    get("plans:set-up", FIRM, used),
    post("plans:set-up", WRITERS, used, SCALE),
    post("plans:read", WRITERS, used, {"turn": "90"}),
    api("GET", "project-plans", 200, FIRM, with_plan),
    api("POST", "project-plans", 202, WRITERS, "draft", a_file),
    api("POST", "project-plan-sheets", 202, FIRM, with_plan, {}),
    api("GET", "plan", 200, FIRM, used_file),
    api("DELETE", "plan", 204, WRITERS, unused_file),
    api("GET", "plan-pictures", 200, FIRM, used_file),
    api("POST", "plan-pictures", 202, WRITERS, used_file, {"turn": 90}),
    api("POST", "plan-dxf", 202, FIRM, as_cad, {}),
    api("GET", "plan-image", 200, FIRM, used),
    api("POST", "plan-use", 200, WRITERS, used, KNOWN | {"floors": ["ground"]}),
    api("GET", "submission-plan", 200, BOTH, of_submission),
]
