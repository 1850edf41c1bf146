"""A restored site gives out no number twice, and says what it cannot know."""

from datetime import timedelta

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse
from django.utils import timezone

from apps.portal.backup.gaps import open_gaps
from apps.projects.acts import create_project
from apps.web.refusals import Refused
from tests.people import PASSWORD
from tests.submissions import submitted
from tests.works import make_works, skip_rendering, small_study


def restored():
    open_gaps(timezone.now() - timedelta(days=1))


def resume(utility, protocol=41, permit=21, certificate=100):
    call_command("resume", utility.name, protocol=protocol, permit=permit, certificate=certificate)


@pytest.fixture
def works(engineer, installer, reviewer, monkeypatch):
    skip_rendering(monkeypatch)
    return make_works(engineer, installer, reviewer, small_study())


def test_no_number_is_given_out_until_the_operator_sets_the_next(works, engineer, reviewer, utility, capsys):
    year, another = timezone.localdate().year, create_project(engineer, small_study(), utility)
    works.approve()
    works.complete("Α1")
    works.inspect("Α1")
    works.pass_tests("Α2")
    restored()

    def permit():
        return works.post(reviewer, "permits", ["Α1"], password=PASSWORD).json()

    with pytest.raises(Refused, match="αντίγραφο ασφαλείας"):
        submitted(another, engineer)
    assert works.draw_up("test", "Α2").json()["code"] == permit()["code"] == "restored"
    call_command("resume")
    assert "protocol 1, permit 0, certificate 1" in capsys.readouterr().out
    with pytest.raises(CommandError, match="protocol number must be above 1"):
        resume(utility, protocol=1)
    with pytest.raises(CommandError, match="all three"):
        call_command("resume", utility.name, protocol=41)

    resume(utility)
    with pytest.raises(CommandError, match="permit number must be above 20"):
        resume(utility, permit=5)
    assert submitted(another, engineer).number == f"41/{year}"
    assert submitted(create_project(engineer, small_study(), utility), engineer).number == f"42/{year}"
    assert permit()["documents"][0]["number"] == f"ΑΧ-21/{year}"
    assert "101" in works.draw_up("test", "Α2").json()["documents"][0]["number"]


def test_an_earlier_document_is_not_green_until_the_gap_is_reviewed(works, client, utility):
    report = works.approve().report
    page, route = reverse("documents:status", args=[report.code]), reverse("api:check-status", args=[report.code])
    restored()
    resume(utility)
    shown = client.get(page)
    assert (shown.context["document"].tone, "μπορεί να ανακλήθηκε" in shown.text) == ("warning", True)
    assert client.get(route).json()["unconfirmed"]
    assert "δεν γνωρίζει τα έγγραφα" in client.get(page.replace(report.code, "A" * 20)).text
    call_command("resume", str(utility.pk), reviewed=True)
    assert (client.get(page).context["document"].tone, client.get(route).json()["unconfirmed"]) == ("pass", "")
