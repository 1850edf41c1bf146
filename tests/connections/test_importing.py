import csv
from datetime import date, timedelta
from io import BytesIO, StringIO

import pytest
from django.core.files.storage import default_storage
from django.db import OperationalError
from django.utils import timezone
from openpyxl import Workbook

from apps.accounts.models import Notice
from apps.connections import importing
from apps.connections.imported_checks import send_reminders
from apps.connections.jobs import forget_uploads
from apps.connections.models import Connection, ImportedCheck
from apps.jobs.models import Job
from apps.permits.models import Duty
from apps.web.storage import fetch
from tests.desk import imported, step
from tests.people import api_client, page_client, run_jobs

HEAD = "Κωδικός σύνδεσης;Διεύθυνση;Καταναλωτής;Σειριακός αριθμός μετρητή;Τελευταία συντήρηση\n"
SHEET = HEAD + "007;Αιόλου 5;Άννα Πρώτη;M1;29/02/2020\n008;Ερμού 9;=1+1;M2;1.3.19\n009;Σταδίου 1;;;\n"


def due(user, query=""):
    return api_client(user).get(f"/api/due/?{query}").json()["results"]


@pytest.mark.postgres
def test_imported_installations_fall_due_and_say_that_they_are_imported(utility_admin, reviewer, engineer):
    assert imported(utility_admin, SHEET, preview=True).result["added"] == 3
    assert not Connection.objects.exists()
    assert imported(utility_admin, SHEET.encode("cp1253")).result["imported"]
    assert imported(utility_admin, SHEET.replace("\n00", "\n")).state == "failed"  # Saved again by Excel.
    listed = due(reviewer, "kind=maintenance")
    assert [(each["connection_code"], each["due_on"], each["imported"], each["permit"]) for each in listed] == [
        ("008", "2020-03-01", True, None),
        ("007", "2021-02-28", True, None),
        ("009", str(timezone.localdate()), True, None),
    ]
    for query, codes in (
        ("q=ΑΙΟΛΟΥ", "7"),
        ("q=ermou+9", "8"),
        ("q=m-2", "8"),
        ("overdue=1", "87"),
        ("until=2020-12-31", "8"),
    ):
        assert "".join(each["connection_code"][-1] for each in due(reviewer, f"kind=maintenance&{query}")) == codes
    assert due(engineer) == due(reviewer, "source=permit") == []
    assert api_client(reviewer).get("/api/due/?until=soon").status_code == 400
    page = page_client(reviewer).get(f"/connections/{listed[0]['connection']}/").text
    assert "δεν έχει ελέγξει" in page
    assert "badge pass" not in page

    send_reminders()
    send_reminders()
    assert Notice.objects.filter(user=reviewer).count() == 2
    done = f"/api/due/{listed[0]['id']}/done/"
    assert api_client(reviewer).post(done, {}).status_code == 400
    assert api_client(reviewer).post(done, {"note": "Φύλλο συντήρησης 12"}).json()["imported"]
    assert api_client(reviewer).post(done, {"note": "Ξανά"}).status_code == 409
    for kind in ("cut-off", "restore"):
        assert step(reviewer, listed[0]["connection"], kind, note="Οφειλή και εξόφληση").status_code == 201


def test_a_repeated_import_changes_nothing_and_a_longer_file_adds_the_rest(utility_admin):
    imported(utility_admin, SHEET)
    again = imported(utility_admin, SHEET)
    assert (again.state, "is here already" in again.error, Connection.objects.count()) == ("failed", True, 3)
    longer = imported(utility_admin, SHEET + "010;Σόλωνος 2;;;\n").result
    assert (longer["added"], longer["known"]) == (1, 3)

    rows = [
        "007;Αλλού 1;;;",
        "20;Α;;m1;",
        "21;Β;;;12/31/2020",
        "21;Γ;;;",
        "22;Δ;;;1/1/2999",
        "1,23E+11;Ε;;;",
        "23;Ζ;;;",
    ]
    faults = imported(utility_admin, HEAD + "\n".join(rows)).result["faults"]
    assert sorted((each["row"], each["code"]) for each in faults) == list(
        enumerate(["code-in-use", "meter-in-use", "date", "repeated", "out-of-range", "rounded"], 2)
    )
    assert Connection.objects.count() == 4


def test_a_workbook_with_real_dates_and_its_own_headings_is_asked_about(utility_admin):
    book, content = Workbook(), BytesIO()
    for row in (["Κωδικός σύνδεσης", "Διεύθυνση", "ΣΕΡΒΙΣ"], [4217, "Αιόλου 5", date(2024, 4, 3)]):
        book.active.append(row)
    book.save(content)
    job = imported(utility_admin, content.getvalue(), "old.xlsx")
    (asked,) = job.result["faults"]
    client = page_client(utility_admin)
    client.post(job.next_url, {f"answer:{asked['question']['key']}": "last_maintenance"})
    run_jobs()
    client.post(Job.objects.latest("created_at").next_url, {"confirm": ""})
    run_jobs()
    check = ImportedCheck.objects.get(kind="maintenance")
    assert (check.connection.code, check.due_on) == ("4217", date(2025, 4, 3))

    Job.objects.update(finished_at=timezone.now() - timedelta(days=2))
    forget_uploads()
    assert not default_storage.exists(job.payload["file"])
    assert client.post(job.next_url, {"confirm": ""}).status_code == 409


def test_an_import_whose_worker_died_goes_on_where_it_stopped(utility_admin, monkeypatch):
    def die_once(*details):
        if Connection.objects.count() == 2 and Job.objects.get().attempt == 1:
            raise OperationalError
        return new_check(*details)

    new_check = importing.new_check
    monkeypatch.setattr(importing, "_BATCH", 2)
    monkeypatch.setattr(importing, "new_check", die_once)
    job = imported(utility_admin, SHEET)
    assert (job.state, Connection.objects.count()) == ("running", 2)
    Job.objects.update(state="queued")
    run_jobs()
    job.refresh_from_db()
    assert (job.result["added"], job.result["known"], Connection.objects.count()) == (3, 0, 3)


def test_one_list_pages_and_exports_both_kinds_in_order(works, utility_admin, reviewer):
    works.complete()
    works.inspect()
    works.finished(works.permit())
    Duty.objects.update(due_on=date(2021, 1, 15))
    days = (date(2020, 1, 1) + timedelta(days=count) for count in range(60))
    imported(utility_admin, HEAD + "".join(f"{day:%j};Οδός;=1+1;;{day}\n" for day in days))
    listed = due(reviewer, "kind=maintenance") + due(reviewer, "kind=maintenance&page=2")
    assert [each["imported"] for each in listed] == [True] * 14 + [False] + [True] * 46
    assert [each["imported"] for each in due(reviewer, "q=ψαιλα&kind=maintenance")] == [False]

    job = api_client(reviewer).post("/api/due/export/?kind=maintenance").json()
    run_jobs()
    _head, *rows = csv.reader(StringIO(fetch(Job.objects.get(pk=job["id"]).file).decode("utf-8-sig")))
    assert [row[5] for row in rows] == [each["connection_code"] for each in listed]
    assert (rows[0][6], rows[0][-1], rows[14][-1]) == ("'=1+1", "yes", "no")
