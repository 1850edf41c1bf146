from django.utils import timezone

from tests.access.rows import BOTH, MEMBERS, REVIEWER, WRITERS, api, get, post
from tests.access.works import chosen, completed, defect, duty, inspected
from tests.people import PASSWORD

ANSWER = {"answer": "Έγινε"}


def all_due(world):
    duty(world)
    return {"all": "true"}


def while_awaiting(world):
    completed(world)
    return {}


def done(world):
    return {"done_on": timezone.localdate(), "note": "Συντηρήθηκε"}


ROWS = [
    get("permits:due", MEMBERS, body=all_due),
    get("permits:done", WRITERS | REVIEWER, duty, sees=BOTH),
    post("permits:done", WRITERS | REVIEWER, duty, done, sees=BOTH),
    get("permits:visit", REVIEWER, completed, sees=BOTH),
    post(
        "permits:visit",
        REVIEWER,
        completed,
        lambda world: chosen(visited_on=timezone.localdate(), found_sound="on")(world),
        sees=BOTH,
    ),
    get("permits:permit", REVIEWER, inspected, sees=BOTH),
    post("permits:permit", REVIEWER, inspected, chosen(password=PASSWORD), sees=BOTH),
    get("permits:mend", WRITERS, defect, sees=BOTH),
    post("permits:mend", WRITERS, defect, ANSWER, sees=BOTH),
    api("GET", "inspections", 200, BOTH, inspected),
    api("POST", "inspections", 201, REVIEWER, completed, chosen(defects=[]), sees=BOTH),
    api("POST", "permits", 202, REVIEWER, inspected, chosen(password=PASSWORD), sees=BOTH),
    api("POST", "defect-mended", 200, WRITERS, defect, ANSWER, sees=BOTH),
    api("GET", "awaiting-permit", 200, MEMBERS, body=while_awaiting),
    api("GET", "due", 200, MEMBERS, body=all_due),
    api("POST", "duty-done", 201, WRITERS | REVIEWER, duty, done, sees=BOTH),
]
