import threading

import pytest
from django.db import connection, transaction

from apps.accounts.log import record
from apps.engine.text import Text
from apps.events.models import Event
from tests.people import api_client

WORDS = Text.same("An act")


def follow(client, path):
    """All that has come since, and where to resume."""
    acts, more = [], True
    while more:
        page = client.get(path).json()
        acts += [each["act"] for each in page["results"] if each["act"].startswith("test.")]
        path, more = page["next"], page["more"]
    return acts, path


def test_each_organisation_gets_its_own_events_once_and_in_order(
    owner, engineer, firm, utility, utility_admin, outsider
):
    mine = [f"test.{number}" for number in range(530)]
    for act in mine:
        record(None, act, WORDS, firm)
    record(None, "test.shared", WORDS, firm, utility, project_id=firm.pk)
    client = api_client(owner)
    acts, kept = follow(client, "/api/events/")
    assert acts == [*mine, "test.shared"]
    assert follow(client, kept) == ([], kept)
    record(None, "test.later", WORDS, firm)
    assert follow(client, kept)[0] == follow(client, kept)[0] == ["test.later"]
    for other, expected in ((utility_admin, ["test.shared"]), (engineer, ["test.shared"]), (outsider, [])):
        assert follow(api_client(other), "/api/events/")[0] == expected
    assert api_client(outsider).get(kept).json()["code"] == "unknown-cursor"
    assert client.get("/api/events/?after=7").status_code == 400


def test_a_place_from_before_a_restore_is_refused_and_not_skipped_past(owner, firm):
    client = api_client(owner)
    lost = record(None, "test.lost", WORDS, firm)
    _acts, kept = follow(client, "/api/events/")
    Event.objects.filter(entry=lost).delete()
    record(None, "test.new", WORDS, firm)
    follow(client, "/api/events/")
    assert client.get(kept).status_code == 409


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_none_is_missed_when_transactions_commit_out_of_order(owner, firm):
    if connection.vendor != "postgresql":
        pytest.skip("SQLite has one writer at a time.")
    client, written, may_commit, entries = api_client(owner), threading.Event(), threading.Event(), []

    def slow_act():
        with transaction.atomic():
            entries.append(record(None, "test.slow", WORDS, firm))
            written.set()
            may_commit.wait(30)
        connection.close()

    thread = threading.Thread(target=slow_act)
    thread.start()
    written.wait(30)
    assert record(None, "test.quick", WORDS, firm).pk > entries[0].pk
    first, kept = follow(client, "/api/events/")
    may_commit.set()
    thread.join()
    assert (first, follow(client, kept)[0]) == (["test.quick"], ["test.slow"])
    assert follow(client, "/api/events/")[0] == ["test.quick", "test.slow"]
