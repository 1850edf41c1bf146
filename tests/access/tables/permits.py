from uuid import uuid4

from django.utils import timezone

from apps.permits.booking import book
from apps.permits.checklists import BASELINE, MAINTENANCE
from apps.permits.models import Visit
from apps.web.storage import store
from tests.access.rows import BOTH, MEMBERS, REVIEWER, UTILITIES, UTILITY, WRITERS, api, get, post
from tests.access.works import chosen, completed, defect, duty, inspected, row
from tests.desk import photo_file
from tests.people import PASSWORD

ANSWER = {"answer": "Έγινε"}
ALL_IN_ORDER = {f"item-{code}": "ok" for code in (*BASELINE, *MAINTENANCE, "conditions")}


def all_due(world):
    duty(world)
    return {"all": "true"}


def while_awaiting(world):
    completed(world)
    return {}


def done(world):
    return {"done_on": timezone.localdate(), "note": "Συντηρήθηκε"}


def booking(world):
    return book(world.admin, completed(world), [row(world).pk], world.reviewer, timezone.localdate())[0]


def booked_day(world):
    booking(world)
    return {}


def to_book(inspector):
    return lambda world: chosen(day=timezone.localdate(), inspector=getattr(world.reviewer, inspector))(world)


def visit(world):
    return Visit.objects.get(property__project=inspected(world))


def photo(world):
    return visit(world).photos.create(file=store("photos", b"JPEG"))


ROWS = [
    post("permits:export", MEMBERS),
    get("permits:day", UTILITIES, body=booked_day),
    get("permits:calendar", UTILITIES, body=booked_day),
    get("permits:photo", BOTH, photo, sees=BOTH),
    get("permits:book", UTILITY, completed, sees=BOTH),
    post("permits:book", UTILITY, completed, to_book("pk"), sees=BOTH),
    post("permits:cancel-booking", UTILITY, booking, sees=BOTH),
    api("POST", "due-export", 202, MEMBERS),
    api("GET", "inspection-checklist", 200, BOTH, completed),
    api("POST", "inspection-photos", 201, REVIEWER, visit, lambda world: {"photo": photo_file()}, sees=BOTH),
    api("GET", "inspection-photo", 200, BOTH, photo),
    api("GET", "affected-permits", 200, BOTH, "approved"),
    api("GET", "bookings", 200, BOTH, lambda world: booking(world).submission.project),
    api("POST", "bookings", 201, UTILITY, completed, to_book("email"), sees=BOTH),
    api("DELETE", "booking", 204, UTILITY, booking, sees=BOTH),
    api("GET", "inspection-day", 200, UTILITIES, body=booked_day),
    api("GET", "inspection-calendar", 200, UTILITIES, body=booked_day),
    get("permits:due", MEMBERS, body=all_due),
    get("permits:done", WRITERS | REVIEWER, duty, sees=BOTH),
    post("permits:done", WRITERS | REVIEWER, duty, lambda world: done(world) | ALL_IN_ORDER, sees=BOTH),
    get("permits:visit", REVIEWER, completed, sees=BOTH),
    post(
        "permits:visit",
        REVIEWER,
        completed,
        lambda world: chosen(visited_on=timezone.localdate(), entry=uuid4(), **ALL_IN_ORDER)(world),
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
