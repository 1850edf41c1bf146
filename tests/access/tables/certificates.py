import uuid
from datetime import date
from io import BytesIO

from django.utils import timezone
from PIL import Image

from apps.certificates.appliances import Commissioning, as_planned
from apps.certificates.building import require_building
from apps.certificates.fitting import record_fitted
from apps.certificates.gauges import save_gauge
from apps.certificates.testing import record_test
from apps.engine.inputs import read
from apps.engine.pressure_tests import Readings
from tests.access.rows import BOTH, FIRM, FIRMS, INSTALLER, WRITERS, api, get, post
from tests.access.works import approved, certified, chosen, completed, defect, row, with_tests

READINGS = {"medium": "air", "resolution_mbar": 0.1, "settling_min": 10, "duration_min": 10}
READINGS |= {"start_mbar": 1000, "end_mbar": 1000}
PLATE = {"kind": "boiler", "maker": "Δοκιμαστική", "power_kw": 24, "flow_m3h": 2.5}


def photographed(world):
    Image.new("RGB", (4, 4)).save(picture := BytesIO(), "PNG")
    details = {"stage": "strength", "readings": read(Readings, READINGS), "photo": picture.getvalue()}
    return record_test(world.installer, approved(world), [row(world).pk], **details)[0]


def typed_test(world):
    return chosen(**READINGS, entry=uuid.uuid4(), tested_on=timezone.localdate())(world)


def signers(by, **more):
    def body(world):
        return chosen(engineer=getattr(world.engineer, by), installer=getattr(world.installer, by), **more)(world)

    return body


TYPED_PLATE = {"flue": "Καπνοδόχος", "a0-fitted": "on"} | {f"a0-{name}": value for name, value in PLATE.items()}
PARTICULARS = dict.fromkeys(
    ("address", "phone", "tax_number", "owner", "description", "warranty", "insurance", "invoice"), "1"
)
GAUGE = {"serial": "Μ-1", "range_mbar": 2000, "resolution_mbar": 1, "calibrated_on": "2026-01-01"}


def gauge(world):
    return save_gauge(world.installer, **GAUGE | {"calibrated_on": date(2026, 1, 1)})


def both_tests(world):
    typed = {f"strength-{name}": value for name, value in READINGS.items()}
    return chosen(**typed, entry=uuid.uuid4(), steps_followed="on")(world)


def fitted(world):
    commissioning = read(Commissioning, FITTED["commissioning"])
    return record_fitted(world.installer, approved(world), [row(world).pk], commissioning)[0]


def as_in_the_study(world):
    (premises,) = require_building(world.approved_project.pk).properties
    planned = as_planned(premises.network, premises.result)
    plates = [each | {"maker": "Δοκιμαστική", "power_kw": each["power_kw"] or each["flow_m3h"] * 9} for each in planned]
    return signers("email", commissioning={"flue": "Καπνοδόχος", "appliances": plates})(world)


def declared(world):
    crew = {f"days-{world.installer.pk}": 2, "installer": world.installer.pk}
    return chosen(**PARTICULARS, **crew)(world)


def declared_by_program(world):
    crew = {"crew": [{"installer": world.installer.email, "days": 2}], "installer": world.installer.email}
    return chosen(**PARTICULARS, **crew, kind="pipe-declaration")(world)


FITTED = {"commissioning": {"flue": "Καπνοδόχος", "appliances": [PLATE]}}

ROWS = [
    get("certificates:gauges", FIRMS),
    post("certificates:gauges", FIRMS, body=GAUGE),
    get("certificates:gauge", FIRM, gauge),
    post("certificates:gauge", FIRM, gauge, GAUGE),
    api("GET", "gauges", 200, FIRMS),
    api("POST", "gauges", 201, FIRMS, body=GAUGE),
    api("PUT", "gauge", 200, FIRM, gauge, GAUGE),
    get("certificates:drawing", BOTH, lambda world: (approved(world), row(world))),
    get("certificates:tests", INSTALLER, approved, sees=BOTH),
    post("certificates:tests", INSTALLER, approved, both_tests, sees=BOTH),
    get("certificates:fitted", WRITERS, approved, sees=BOTH),
    post("certificates:fitted", WRITERS, approved, chosen(**TYPED_PLATE, entry=uuid.uuid4()), sees=BOTH),
    post("certificates:revise", WRITERS, fitted),
    api("GET", "fitted", 200, FIRM, lambda world: fitted(world).submission.project),
    api("POST", "fitted", 201, WRITERS, approved, chosen(**FITTED)),
    api("POST", "revise", 204, WRITERS, fitted),
    get("certificates:pipe-declaration", WRITERS, certified, sees=BOTH),
    post("certificates:pipe-declaration", WRITERS, certified, declared, sees=BOTH),
    get("certificates:burner-declaration", WRITERS, completed, sees=BOTH),
    post("certificates:burner-declaration", WRITERS, completed, declared, sees=BOTH),
    api("POST", "declarations", 202, WRITERS, certified, declared_by_program, sees=BOTH),
    get("certificates:building", FIRM, "waiting_project"),
    get("certificates:building", BOTH, certified),
    get("certificates:property", BOTH, lambda world: (world.approved_project, defect(world).visit.property)),
    get("certificates:outcome", BOTH, lambda world: (world.approved_project, photographed(world).entry)),
    get("certificates:photo", BOTH, photographed),
    get("certificates:strength", INSTALLER, approved, sees=BOTH),
    post("certificates:strength", INSTALLER, approved, typed_test, sees=BOTH),
    get("certificates:tightness", INSTALLER, approved, sees=BOTH),
    post("certificates:tightness", INSTALLER, approved, typed_test, sees=BOTH),
    get("certificates:test-certificate", WRITERS, with_tests, sees=BOTH),
    post("certificates:test-certificate", WRITERS, with_tests, signers("pk"), sees=BOTH),
    get("certificates:completion-certificate", WRITERS, certified, sees=BOTH),
    post("certificates:completion-certificate", WRITERS, certified, signers("pk", **TYPED_PLATE), sees=BOTH),
    api("GET", "progress", 409, FIRM, "waiting_project"),
    api("GET", "progress", 200, BOTH, certified),
    api("GET", "pressure-tests", 200, BOTH, with_tests),
    api("POST", "pressure-tests", 201, INSTALLER, approved, chosen(stage="strength", readings=READINGS), sees=BOTH),
    api("GET", "pressure-test-photo", 200, BOTH, photographed),
    api("POST", "test-certificates", 202, WRITERS, with_tests, signers("email"), sees=BOTH),
    api("POST", "completion-certificates", 202, WRITERS, certified, as_in_the_study, sees=BOTH),
]
