from typing import Any

from apps.accounts.models import User
from apps.documents.models import Document
from apps.reviews.models import Submission

from .kinds import readable
from .models import Certificate


def of_submission(user: User, submission: Submission) -> dict[str, Any] | None:
    return {"submission": submission} if submission.state == Submission.State.APPROVED else None


def of_document(user: User, document: Document) -> dict[str, Any] | None:
    certificate = Certificate.objects.filter(document=document).first()
    return {"project_id": document.project_id, "property_id": certificate.property_id} if certificate else None


def vouched(user: User, document: Document) -> dict[str, Any] | None:
    """What the document states, from its own content, so that a batch asks nothing more of the database."""
    content = document.content
    return {"content": readable(content)} if content.keys() & {"tests", "appliances", "terms"} else None
