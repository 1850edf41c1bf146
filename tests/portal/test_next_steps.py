from datetime import date

from django.urls import reverse

from apps.accounts import licences
from apps.accounts.log import notify
from apps.accounts.models import Licence
from apps.engine.text import Text
from apps.projects.acts import create_project
from apps.projects.models import Project
from apps.reviews import reviewing
from apps.reviews.places import WHOLE_STUDY
from tests.people import api_client, make_member, make_organisation, page_client
from tests.submissions import submitted


def test_an_approved_project_leads_to_its_tests(project, engineer, installer):
    button = f'<a class="button primary" href="{reverse("certificates:building", args=[project.pk])}"'
    assert button not in page_client(engineer).get(project.get_absolute_url()).text
    Project.objects.update(stage="approved")
    assert button in page_client(engineer).get(project.get_absolute_url()).text
    assert f'href="{project.get_absolute_url()}"' in page_client(engineer).get("/").text
    assert f'href="{project.get_absolute_url()}certificates/"' in page_client(installer).get("/").text


def test_someone_who_may_not_write_gets_no_form_for_a_new_project(owner, engineer):
    assert 'name="name"' in page_client(engineer).get("/projects/new/").text
    page = page_client(owner).get("/projects/new/").text
    assert 'name="name"' not in page
    assert 'href="/settings/members/"' in page


def test_the_details_say_why_no_utility_can_be_chosen(outsider, sample):
    page = page_client(outsider).get(reverse("projects:details", args=[create_project(outsider, sample).pk])).text
    assert "Κανένας Διαχειριστής Δικτύου δεν χρησιμοποιεί ακόμη" in page


def test_the_home_page_names_what_a_firm_still_needs_before_it_can_submit(outsider):
    def lacking():
        may_submit = api_client(outsider).get("/api/home/").json()["may_submit"]
        found = page_client(outsider).get("/").context["lacking"]
        assert may_submit == (not found)
        return found

    assert lacking() == "utility"
    first, second = (make_member(make_organisation("utility", name), "admin") for name in "ΑΒ")
    assert lacking() == "admission"
    with_first, with_second = (licences.request_admission(outsider, each.organisation) for each in (first, second))
    assert lacking() == "licence"
    details = {"kind": "engineer", "number": "1", "authority": "Αρχή", "issued_on": date(2020, 1, 1)}
    licences.set_confirmation(second, licences.add_licence(outsider, outsider.membership, **details), True)
    licences.decide_admission(first, with_first, True)
    assert lacking() == "answer"  # One utility admitted the firm, and another confirmed the licence.
    licences.decide_admission(second, with_second, True)
    assert lacking() == ""
    Licence.objects.update(expires_on=date(2021, 1, 1))
    assert lacking() == "licence"


def test_a_new_utility_is_told_to_publish_its_rules_and_invite_reviewers(utility_admin):
    page = page_client(utility_admin).get("/").text
    assert 'href="/settings/rules/"' in page
    assert 'href="/settings/members/"' in page
    page = page_client(make_member(utility_admin.organisation, "reviewer")).get("/").text
    assert 'href="/settings/rules/"' not in page
    assert 'href="/settings/members/"' not in page_client(utility_admin).get("/").text


def test_notices_that_the_home_page_showed_leave_the_bell(owner):
    for number in range(8):
        notify([owner], Text.same(f"Notice {number}"), "/")
    assert '<span class="count">8</span>' in page_client(owner).get("/").text
    assert [each.text_en for each in owner.notices.filter(read=False)] == ["Notice 1", "Notice 0"]


def test_the_editor_shows_the_reviewers_points_only_once_they_are_sent(project, engineer, reviewer):
    submission, path = submitted(project, engineer), reverse("editor:study", args=[project.pk])
    reviewing.add_point(reviewer, submission, WHOLE_STUDY, "Λείπει η κάτοψη.")
    assert "Λείπει η κάτοψη." not in page_client(engineer).get(path).text
    reviewing.ask_for_changes(reviewer, submission)
    assert "Λείπει η κάτοψη." in page_client(engineer).get(path).text
