import json
import threading
from datetime import date

import pytest
from django.core import mail
from django.db import connection

from apps.accounts.members import add_member, end_membership
from apps.accounts.models import Licence, LogEntry, User
from apps.calculators.acts import save_run
from apps.documents.consent import Consent
from apps.documents.models import Document
from apps.engine.calculators import find_calculator
from apps.engine.inputs import InputError
from apps.projects.acts import create_project, update_project
from apps.projects.drafts import changing_draft, result_of
from apps.projects.models import Project, Revision
from apps.reviews import reviewing, submitting
from apps.reviews.dossier import Dossier
from apps.reviews.models import Submission, approved_submission
from apps.reviews.places import WHOLE_STUDY, Place, place_of
from apps.reviews.reasons import shortfalls
from apps.web.refusals import Refused
from apps.web.storage import fetch
from tests.people import license_member, make_member, make_organisation, page_client, run_jobs
from tests.submissions import approved, submitted
from tests.works import skip_rendering


def refused(code, act, *arguments, **options):
    with pytest.raises(Refused) as caught:
        act(*arguments, **options)
    assert caught.value.code == code
    return str(caught.value.message)


def resize(user, project, size):
    with changing_draft(user, project) as study:
        study["networks"][0]["segments"][2]["size"] = size


def at_once(*acts):
    """Each on a connection of its own. Gives what each returned or was refused with."""
    start, outcomes = threading.Barrier(len(acts)), []

    def run(act):
        start.wait(30)
        try:
            outcomes.append(act())
        except (Refused, InputError) as refusal:
            outcomes.append(refusal)
        finally:
            connection.close()

    threads = [threading.Thread(target=run, args=[act]) for act in acts]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(60)
    assert len(outcomes) == len(acts)
    return outcomes


def test_a_submission_is_frozen_numbered_and_announced(flat, engineer, reviewer):
    with changing_draft(engineer, flat) as study:
        study["prices"] = {"steel-medium": {"DN20": 77.77}}
    submission = submitting.submit(Consent(engineer), flat)
    update_project(engineer, flat, name="Άλλο όνομα")
    resize(engineer, flat, "DN15")

    submission.refresh_from_db()
    assert (submission.serial, submission.verdict, submission.name) == (1, "pass", "Διαμέρισμα στην Κυψέλη")
    assert submission.revision.document["networks"][0]["segments"][2]["size"] == "DN25"
    assert "77.77" not in json.dumps([submission.revision.document, submission.revision.result])
    assert flat.stage == "submitted"
    assert submission.report.signatures.first().ordered_at is not None
    assert submission.number in reviewer.notices.get().text_el
    assert [message.to for message in mail.outbox] == [[reviewer.email]]


def test_each_error_and_open_fact_needs_its_reason_and_a_refusal_uses_no_number(project, engineer):
    first, *others = shortfalls(result_of(project))
    with pytest.raises(InputError) as caught:
        submitting.submit(Consent(engineer), project, reasons={first.key: "Δική της", others[0].key: "  "})
    assert [fault.path for fault in caught.value.faults] == [("reasons", each.key) for each in others]
    assert not Revision.objects.exists()

    submission = submitting.submit(Consent(engineer), project, reasons={first.key: "Δική της"}, common_reason="Κοινή")
    assert submission.serial == 1
    assert [each["reason"] for each in submission.reasons] == ["Δική της", *["Κοινή"] * len(others)]


def test_a_reason_does_not_cover_an_error_that_has_grown(flat, engineer):
    resize(engineer, flat, "DN15")
    reasons = {each.key: "Υφιστάμενο" for each in shortfalls(result_of(flat))}
    resize(engineer, flat, "DN10")
    with pytest.raises(InputError):
        submitting.submit(Consent(engineer), flat, reasons=reasons)


def test_what_stops_a_submission(engineer, utility, flat_study):
    project = create_project(engineer, flat_study | {"building": {}})
    refused("no-utility", submitted, project, engineer)
    update_project(engineer, project, utility=utility)
    refused("no-address", submitted, project, engineer)
    update_project(engineer, project, address="Οδός 1")
    refused("stale", submitting.submit, Consent(engineer), project, version=project.draft.version - 1)
    Licence.objects.update(expires_on=date(2021, 1, 1))
    refused("licence-expired", submitted, project, engineer)
    assert not Submission.objects.exists()


def test_each_utility_has_its_own_numbers(waiting, engineer, utility, flat_study):
    elsewhere = make_organisation("utility", "Άλλη Διανομή")
    license_member(engineer, make_member(elsewhere, "admin"), "engineer")
    serials = [submitted(create_project(engineer, flat_study, each), engineer).serial for each in (elsewhere, utility)]
    assert serials == [1, 2]


def test_a_second_submission_needs_every_answer_and_returns_to_its_reviewer(waiting, flat, engineer, reviewer):
    network = waiting.revision.study.networks[0]
    point = reviewing.add_point(reviewer, waiting, place_of(network, network.segments[2]), "Ελέγξτε το μήκος.")
    assert point.place_en == "Γ΄ όροφος, διαμέρισμα 2 · Segment 2-6"
    reviewing.ask_for_changes(reviewer, waiting)
    assert Project.objects.get().stage == "changes"
    with pytest.raises(InputError, match="Segment 2-6: Answer this comment"):
        submitted(flat, engineer)

    submitting.answer_points(engineer, flat, {point.pk: "Είναι σωστό."})
    withdrawn = submitted(flat, engineer)
    submitting.withdraw(engineer, withdrawn)
    assert Project.objects.get().stage == "changes"
    submitting.answer_points(engineer, flat, {point.pk: "Μετρήθηκε ξανά."})
    third = submitted(flat, engineer)

    withdrawn.refresh_from_db()
    assert (third.previous, third.assignee) == (waiting, reviewer)
    assert [each.answers[str(point.pk)] for each in (withdrawn, third)] == ["Είναι σωστό.", "Μετρήθηκε ξανά."]


def test_the_approved_study_stands_until_another_is_approved(flat, engineer, reviewer):
    first = approved(flat, engineer, reviewer)
    refused("unchanged", submitted, flat, engineer)
    resize(engineer, flat, "DN32")
    reviewing.reject(reviewer, submitted(flat, engineer), "Όχι.")
    assert approved_submission(flat) == first
    assert approved(flat, engineer, reviewer) == approved_submission(flat) != first


def test_a_study_can_be_submitted_again_if_its_reviewer_left_without_uploading_their_signature(
    flat, engineer, reviewer
):
    first = approved(flat, engineer, reviewer)
    first.report.signatures.filter(box="utility").update(ordered_at=None)
    refused("unchanged", submitted, flat, engineer)
    end_membership(reviewer, reviewer.membership)
    assert submitted(flat, engineer).previous == first


def test_installers_hear_of_an_approval_and_of_no_other_decision(flat, engineer, installer, reviewer):
    reviewing.reject(reviewer, submitted(flat, engineer), "Όχι.")
    number = approved(flat, engineer, reviewer).number
    assert [notice.text_en for notice in installer.notices.all()] == [f"Study {number}, “{flat.name}”, was approved."]


def test_a_saved_calculation_or_a_revoked_report_is_cause_to_submit_again(flat, engineer, reviewer):
    first, calculator = approved(flat, engineer, reviewer), find_calculator("water-hammer")
    with pytest.raises(Refused) as refusal:  # It would slip into the report that the engineer has signed.
        save_run(engineer, flat, calculator, calculator.examples[0].document, "")
    assert refusal.value.code == "not-ready"
    Document.objects.filter(pk=first.report_id).update(file="rendered")
    save_run(engineer, flat, calculator, calculator.examples[0].document, "")
    second = approved(flat, engineer, reviewer)
    assert [change.subject.en for change in Dossier(second, reviewer).changes] == ["Further calculations"]
    Document.objects.filter(pk=second.report_id).update(state="revoked", revoked_at=second.decided_at)
    assert "ανακλήθηκε" in page_client(engineer).get(f"/projects/{flat.pk}/submission/").text
    assert submitted(flat, engineer).previous == second


def test_a_study_that_is_withdrawn_at_once_still_gets_its_report(waiting, engineer, monkeypatch):
    skip_rendering(monkeypatch)
    submitting.withdraw(engineer, waiting)
    run_jobs()
    report = Document.objects.get(pk=waiting.report_id)
    assert (report.state, fetch(report.file)[:5], report.next_signature.box) == ("discarded", b"%PDF-", "engineer")


def test_a_decision_against_the_figures_needs_words(flat, engineer, reviewer):
    resize(engineer, flat, "DN15")
    submission = submitted(flat, engineer)
    for act, who in (
        (reviewing.approve, Consent(reviewer)),
        (reviewing.reject, reviewer),
        (reviewing.ask_for_changes, reviewer),
    ):
        with pytest.raises(InputError, match=r"^note: "):
            act(who, submission, " ")
    submission.refresh_from_db()
    assert (submission.verdict, submission.state, submission.assignee) == ("fail", "submitted", None)


def test_a_double_click_changes_nothing(waiting, flat, engineer, reviewer):
    refused("already-submitted", submitted, flat, engineer)
    reviewing.add_point(reviewer, waiting, WHOLE_STUDY, "Μία φορά.")
    refused("refused", reviewing.add_point, reviewer, waiting, WHOLE_STUDY, "Μία φορά.")
    stale = Submission.objects.get()
    reviewing.approve(Consent(reviewer), waiting)
    entries = LogEntry.objects.count()
    assert reviewer.name in refused("decided", reviewing.approve, Consent(reviewer), stale)
    refused("decided", submitting.withdraw, engineer, stale)
    assert (LogEntry.objects.count(), waiting.points.count()) == (entries, 1)


def test_a_point_needs_a_place_in_the_submitted_study(waiting, reviewer):
    network = waiting.revision.study.networks[0]
    for place in (Place("other"), Place(network.id, "other"), Place("", network.segments[0].id)):
        with pytest.raises(InputError, match="no such place"):
            reviewing.add_point(reviewer, waiting, place, "Εδώ.")


def test_a_taken_study_is_its_reviewers_until_it_is_passed_on_or_they_leave(waiting, reviewer, utility_admin):
    colleague = make_member(reviewer.organisation, "reviewer")
    reviewing.take(reviewer, waiting)
    refused("taken", reviewing.take, colleague, waiting)
    refused("taken", reviewing.assign, colleague, waiting, None)
    refused("taken", reviewing.reject, colleague, waiting, "Όχι.")
    reviewing.assign(utility_admin, waiting, colleague)
    assert waiting.number in colleague.notices.get().text_en
    end_membership(utility_admin, colleague.membership)
    reviewing.approve(Consent(reviewer), waiting)
    assert waiting.decided_by == waiting.assignee == reviewer


def test_nobody_reviews_a_study_that_they_worked_on(flat, engineer, installer, owner, utility, utility_admin):
    resize(installer, flat, "DN32")
    submission = submitted(flat, engineer)
    for person in (engineer, installer):
        end_membership(owner, person.membership)
        add_member(utility, person, ["reviewer"])
        refused("own-work", reviewing.approve, Consent(person), submission)
        refused("own-work", reviewing.assign, utility_admin, submission, person)


@pytest.mark.postgres
def test_two_reviewers_and_the_firm_at_once_get_one_outcome(transactional_db, waiting, engineer, reviewer):
    colleague = make_member(reviewer.organisation, "reviewer")
    copies = [Submission.objects.get() for _ in range(3)]
    outcomes = at_once(
        lambda: reviewing.approve(Consent(reviewer), copies[0]),
        lambda: reviewing.reject(colleague, copies[1], "Όχι."),
        lambda: submitting.withdraw(engineer, copies[2]),
    )
    assert sorted(getattr(each, "code", "won") for each in outcomes) == ["decided", "decided", "won"]
    endings = LogEntry.objects.filter(act__in=["submission.approved", "submission.rejected", "submission.withdrawn"])
    assert endings.get().act == f"submission.{Submission.objects.get().state}"


@pytest.mark.postgres
def test_many_at_once_get_numbers_with_no_gap_or_repeat(transactional_db, engineer, utility, flat_study):
    ids = [create_project(engineer, flat_study, utility).pk for _ in range(7)]
    resize(engineer, Project.objects.get(pk=ids[0]), "DN15")

    def submit(pk):
        return lambda: submitting.submit(Consent(User.objects.get(pk=engineer.pk)), Project.objects.get(pk=pk))

    at_once(*map(submit, [*ids, ids[1]]))
    assert sorted(Submission.objects.values_list("serial", flat=True)) == [1, 2, 3, 4, 5, 6]
