"""A connection's way through the API."""

from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from apps.jobs.models import Job
from tests.people import api_client, run_jobs

CONTRACT = {"code": "ΚΣ-1", "fee": "250.00", "meter_place": "Στην πρασιά"}
METER = {"meter_serial": "M-100", "meter_size": "G4", "meter_mbar": 20}
IN_ORDER = dict.fromkeys(["pipes", "valves", "vents", "flue", "appliances", "extinguishers"], "ok")


def photo_file():
    picture = BytesIO()
    Image.new("RGB", (64, 48), "white").save(picture, "JPEG")
    return SimpleUploadedFile("photo.jpg", picture.getvalue())


def step(user, connection, kind, **sent):
    return api_client(user).post(f"/api/connections/{connection}/steps/", {"kind": kind, **sent})


def applied(works, name="Α1"):
    """The id of the connection for which the firm has applied."""
    answer = api_client(works.engineer).post(f"/api/properties/{works.ids(name)[0]}/connection/", {})
    assert answer.status_code == 201, answer.json()
    return answer.json()["id"]


def metered(works):
    connection = applied(works)
    for kind, sent in (("contract", CONTRACT), ("meter", METER)):
        assert step(works.reviewer, connection, kind, **sent).status_code == 201
    return connection


def imported(admin, content, name="old.csv", **more):
    """The finished job."""
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    answer = api_client(admin).post("/api/connections/import/", {"file": file, **more}, format="multipart")
    run_jobs()
    return Job.objects.get(pk=answer.json()["id"])
