from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.connections.acts import connect_property
from apps.connections.imported_checks import new_check
from apps.connections.jobs import start_import
from apps.connections.links import secret_of
from apps.connections.models import Connection
from apps.jobs.running import run_job
from tests.access.rows import (
    ADMIN,
    BOTH,
    FIRM,
    MEMBERS,
    OTHER_UTILITY,
    PUBLIC,
    REVIEWER,
    UTILITIES,
    UTILITY,
    WRITERS,
    api,
    get,
    post,
)
from tests.access.works import approved, row
from tests.access.world import SHARED
from tests.desk import CONTRACT

ADMINS = ADMIN | OTHER_UTILITY
PLACE = {"address": "Οδός 2", "city": "Αθήνα"}
SHEET = f"connection_code;address\n7;{SHARED}\n".encode()


def a_property(world):
    approved(world)
    return row(world)


def connection(world):
    return connect_property(world.engineer, a_property(world))


def while_connected(world):
    connection(world)
    return {}


def contract(world):
    return connection(world), "contract"


def link(world):
    return secret_of(Connection.objects.create(utility=world.utility, **PLACE))


def enquiry(world):
    return {"utility": world.utility.pk, **PLACE}


def sheet(world):
    return {"file": SimpleUploadedFile("old.csv", SHEET)}


def previewed(world):
    job = start_import(world.admin, SHEET, {}, preview=True)
    run_job(str(job.pk))
    return job


def imported_check(world):
    old = Connection.objects.create(utility=world.utility, address=SHARED, import_job=world.utility.pk)
    check = new_check(old, "maintenance", 12, None, timezone.localdate())
    check.save()
    return check


def while_due(world):
    imported_check(world)
    return {}


ROWS = [
    get("connections:enquiry", PUBLIC),
    post("connections:enquiry", PUBLIC, body=enquiry),
    get("connections:follow", PUBLIC, link),
    post("connections:follow", PUBLIC, link, {"consumer": "Κ. Δοκιμή", "use": "domestic"}),
    get("connections:list", MEMBERS, body=while_connected),
    get("connections:new", UTILITIES),
    post("connections:new", UTILITIES, body=PLACE),
    get("connections:connection", BOTH, connection),
    get("connections:step", UTILITY, contract, sees=BOTH),
    post("connections:step", UTILITY, contract, lambda world: CONTRACT | {"taken_on": timezone.localdate()}, sees=BOTH),
    post("connections:untie", UTILITY, connection, sees=BOTH),
    post("connections:renew-link", UTILITY, connection, sees=BOTH),
    get("connections:of-project", FIRM, "draft"),
    get("connections:tie", WRITERS | UTILITY, a_property, sees=BOTH),
    post("connections:tie", WRITERS | UTILITY, a_property, sees=BOTH),
    get("connections:settings", UTILITIES),
    post("connections:settings", ADMINS, body={"stages": ["meter"]}),
    get("connections:import", ADMINS),
    post("connections:import", ADMINS, body=sheet),
    get("connections:blank-sheet", MEMBERS),
    get("connections:import-outcome", ADMIN, previewed, sees=UTILITY),
    post("connections:import-outcome", ADMIN, previewed, {"confirm": ""}, sees=UTILITY),
    get("permits:done", REVIEWER, imported_check, sees=UTILITY),
    api("GET", "due", 200, MEMBERS, body=while_due),
    api("POST", "duty-done", 201, REVIEWER, imported_check, {"note": "Άλλο συνεργείο"}, sees=UTILITY),
    api("POST", "enquiries", 201, PUBLIC, body=enquiry),
    api("GET", "connections", 200, MEMBERS, body=while_connected),
    api("POST", "connections", 201, UTILITIES, body=PLACE),
    api("GET", "connection", 200, BOTH, connection),
    api("POST", "connection-steps", 201, UTILITY, connection, {"kind": "contract", **CONTRACT}, sees=BOTH),
    api("POST", "connection-untie", 200, UTILITY, connection, sees=BOTH),
    api("POST", "connection-link", 200, UTILITY, connection, sees=BOTH),
    api("POST", "property-connection", 201, WRITERS | UTILITY, a_property, sees=BOTH),
    api("GET", "connection-stages", 200, UTILITIES),
    api("PUT", "connection-stages", 200, ADMINS, body={"stages": []}),
    api("POST", "import-installations", 202, ADMINS, body=sheet),
]
