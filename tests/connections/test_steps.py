from datetime import timedelta

import pytest
from django.core import mail
from django.test import Client
from django.utils import timezone
from rest_framework.test import APIClient

from apps.accounts.models import LogEntry, Notice
from apps.connections.models import Connection, Step
from apps.portal.retention import erase_expired
from apps.projects.acts import set_archived
from tests.desk import CONTRACT, METER, applied, metered, step
from tests.people import api_client, page_client

PLACE = {"address": "Οδός Δοκιμής 1", "city": "Αθήνα", "consumer": "Ευθυμία Ψαΐλα 1", "email": "efi@example.com"}
WHY = {"note": "Οσμή αερίου στην κουζίνα"}


def code_of(answer):
    return answer.status_code, answer.json().get("code")


def enquire(utility):
    link = APIClient().post("/api/enquiries/", {"utility": utility.pk, **PLACE}).json()["link"]
    return link, Connection.objects.latest("changed_at").pk


def test_gas_is_let_in_only_on_its_document_and_never_over_a_danger(works, reviewer, engineer, utility_admin):
    connection = metered(works)
    assert code_of(step(reviewer, connection, "temporary-supply")) == (409, "untested")
    works.pass_tests()
    assert code_of(step(reviewer, connection, "temporary-supply")) == (409, "no-certificate")
    certificate = works.certify("test")
    assert step(reviewer, connection, "temporary-supply").json()["steps"][-1]["document"] == str(certificate.pk)
    works.certify("completion")
    works.inspect()
    assert code_of(step(reviewer, connection, "final-supply")) == (409, "no-permit")
    permit = works.finished(works.permit())
    assert step(reviewer, connection, "final-supply").json()["state"] == "on"

    (visit,) = works.post(reviewer, "inspections", [], dangers=["Διαρροή στον λέβητα"]).json()
    shown = api_client(engineer).get(f"/api/connections/{connection}/").json()
    assert "dangerous" in shown["doubt"]
    assert "112" in Client().get(shown["link"]).text
    assert step(reviewer, connection, "cut-off", note=".").status_code == 400
    assert step(reviewer, connection, "cut-off", **WHY).json()["state"] == "off"
    api_client(engineer).post(f"/api/defects/{visit['defects'][0]['id']}/mended/", {"answer": "Νέο ρακόρ"})
    for kind in ("restore", "temporary-supply"):
        assert code_of(step(reviewer, connection, kind, **WHY)) == (409, "dangerous")
    assert code_of(api_client(reviewer).post(f"/api/connections/{connection}/untie/")) == (409, "dangerous")
    works.inspect()
    assert step(reviewer, connection, "restore", **WHY).json()["state"] == "on"

    step(reviewer, connection, "cut-off", **WHY)
    works.revoke(utility_admin, permit)
    assert code_of(step(reviewer, connection, "restore", **WHY)) == (409, "no-permit")
    assert Notice.objects.filter(user=engineer, url__contains=connection).count() == 7


def test_a_document_for_another_code_or_pressure_lets_no_gas_in(works, reviewer):
    works.pass_tests("Α1", "Α2")
    works.certify("test", "Α1", "Α2")
    first, second = applied(works), applied(works, "Α2")
    step(reviewer, first, "contract", **CONTRACT)
    step(reviewer, first, "meter", **METER | {"meter_mbar": 300})
    assert code_of(step(reviewer, first, "temporary-supply")) == (409, "other-pressure")
    step(reviewer, first, "meter-change", **METER, note="Λάθος ρυθμιστής")
    assert step(reviewer, first, "temporary-supply").status_code == 201
    step(reviewer, second, "contract", **CONTRACT | {"code": "ΚΣ-77"})
    step(reviewer, second, "meter", **METER | {"meter_serial": "M-2"})
    assert code_of(step(reviewer, second, "temporary-supply")) == (409, "other-code")
    assert works.project.properties.get(name="Α2").connection_code == "ΚΣ-77"


@pytest.mark.postgres
def test_a_step_out_of_turn_or_a_number_used_twice_changes_nothing(works, reviewer):
    first, second = metered(works), applied(works, "Α2")

    def stored():
        return (
            list(Connection.objects.values()),
            Step.objects.count(),
            LogEntry.objects.filter(act__startswith="conn").count(),
        )

    before = stored()
    for connection, kind, sent in (
        (second, "meter", METER),
        (second, "final-supply", {}),
        (second, "answer", {"main_is_live": True}),
        (first, "contract", CONTRACT),
        (first, "cut-off", WHY),
        (first, "restore", WHY),
    ):
        assert code_of(step(reviewer, connection, kind, **sent)) == (409, "out-of-turn"), kind
    # A Latin K, and a space for the dash.
    assert code_of(step(reviewer, second, "contract", **CONTRACT | {"code": "kσ 1"})) == (409, "code-in-use")
    tomorrow = timezone.localdate() + timedelta(days=1)
    for bad in ({"code": "--"}, {"fee": "-1"}, {"fee": None}, {"taken_on": tomorrow}, {"meter_size": "G4"}):
        assert step(reviewer, second, "contract", **CONTRACT | {"code": "2"} | bad).status_code == 400, bad
    assert stored() == before
    step(reviewer, second, "contract", **CONTRACT | {"code": "2"})
    assert code_of(step(reviewer, second, "meter", **METER | {"meter_serial": "μ100"})) == (409, "meter-in-use")
    step(reviewer, first, "close", note="Παραίτηση του καταναλωτή")
    assert step(reviewer, second, "meter", **METER).status_code == 201


def test_steps_that_are_kept_elsewhere_hold_nothing_up(works, reviewer, utility_admin, utility):
    api_client(utility_admin).put("/api/connection-steps/", {"stages": ["temporary-supply", "supply"]})
    assert APIClient().post("/api/enquiries/", {"utility": utility.pk, **PLACE}).status_code == 400
    connection = api_client(reviewer).post(f"/api/properties/{works.ids()[0]}/connection/", {}).json()["id"]
    assert code_of(step(reviewer, connection, "contract", **CONTRACT)) == (409, "out-of-turn")
    assert step(reviewer, connection, "temporary-supply").status_code == 409
    works.pass_tests()
    works.certify("test")
    assert step(reviewer, connection, "temporary-supply").status_code == 201


def test_the_consumer_applies_by_their_link_and_a_firm_needs_that_link(works, utility, reviewer, engineer):
    link, connection = enquire(utility)
    application = {"consumer": "Ευθυμία Ψαΐλα 1", "use": "domestic", "email": "efi@example.com"}
    step(reviewer, connection, "answer", main_is_live=False)
    assert "δεν είναι ενεργός" in Client().post(link, application).text
    step(reviewer, connection, "answer", main_is_live=True)
    assert Client().post(link, application).status_code == 302
    step(reviewer, connection, "contract", **CONTRACT | {"code": "ΚΣ-55"})
    assert [link in each.body for each in mail.outbox if each.to == ["efi@example.com"]] == [True] * 5

    tie = f"/api/properties/{works.ids()[0]}/connection/"
    assert api_client(engineer).post(tie, {"existing": "ΚΣ-55"}).status_code == 400
    assert api_client(engineer).post(tie, {"existing": link}).json()["id"] == str(connection)
    assert works.project.properties.get(name="Α1").connection_code == "ΚΣ-55"
    assert (
        api_client(engineer).post(f"/api/properties/{works.ids('Α2')[0]}/connection/", {"existing": link}).status_code
        == 409
    )
    assert Client().get(link[:-2] + ("0/" if link[-2] != "0" else "1/")).status_code == 404
    assert (
        Client().get(api_client(reviewer).post(f"/api/connections/{connection}/link/").json()["link"]).status_code
        == 200
    )
    assert Client().get(link).status_code == 404


def test_the_public_form_is_throttled_and_tells_of_no_customer(works, utility):
    metered(works)
    sent = {"utility": utility.pk, "address": "Οδός Δοκιμής 1", "city": "Αθήνα", "unit": "Α1"}
    answers = [Client().post("/enquiry/", sent, follow=True) for _ in range(11)]
    assert [each.status_code for each in answers] == [200] * 10 + [429]
    assert not [word for word in ("Ψαΐλα", "ΚΣ-1", "M-100") for each in answers if word in each.text]
    assert APIClient().post("/api/enquiries/", sent).status_code == 429


def test_erasure_covers_connections_and_abandoned_enquiries(works, utility, reviewer, engineer):
    links = [enquire(utility)[0]]
    connection = metered(works)
    step(reviewer, connection, "meter-change", **METER, note="Το ζήτησε η κ. Ψαΐλα")
    links.append(api_client(reviewer).get(f"/api/connections/{connection}/").json()["link"])
    set_archived(engineer, works.project, True)
    type(utility).objects.filter(pk=utility.pk).update(retention_years=1)
    erase_expired()
    assert Client().get(links[0]).status_code == 200

    long_ago = timezone.now() - timedelta(days=400)
    type(works.project).objects.update(archived_at=long_ago)
    Connection.objects.update(changed_at=long_ago)
    erase_expired()
    kept = str([*Connection.objects.values(), *Step.objects.values(), *LogEntry.objects.values()])
    assert not [word for word in ("Ψαΐλα", "psaila", "efi@", "ΚΣ-1") if word in kept]
    assert [Client().get(link).status_code for link in links] == [404, 404]
    assert "M-100" in page_client(reviewer).get(f"/connections/{connection}/").text
