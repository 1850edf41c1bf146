"""Takes a project through the review, for tests of what comes after. No job is run."""

from django.core.files.uploadedfile import SimpleUploadedFile

from apps.documents.consent import Consent
from apps.reviews import reviewing, submitting
from apps.reviews.approval import broken_rules


def submitted(project, engineer):
    return submitting.submit(Consent(engineer), project, common_reason="Θα δηλωθεί πριν από την κατασκευή.")


def approved(project, engineer, reviewer, note=""):
    submission = submitted(project, engineer)
    reviewing.approve(Consent(reviewer), submission, note, dict.fromkeys(broken_rules(submission), "Ελέγχθηκε."))
    return submission


def plan(name="κάτοψη"):
    return SimpleUploadedFile(f"{name}.pdf", f"%PDF-1.7 {name}".encode())
