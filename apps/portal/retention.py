"""Erases consumers' details once a project has been in the archive for its utility's retention period."""

from datetime import timedelta
from functools import partial

from django.core.files.storage import default_storage
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.accounts.log import record
from apps.accounts.models import Organisation
from apps.connections.erasure import erase_ended
from apps.jobs.models import Job
from apps.projects.drafts import index_for_search, lock
from apps.projects.models import Project
from apps.quotes.models import Offer
from apps.reviews.models import Attachment
from apps.web.language import in_both

from . import building


def erase_expired() -> None:
    for utility in Organisation.objects.exclude(retention_years=None):
        ended = timezone.now() - timedelta(days=366 * (utility.retention_years or 0))
        erase_ended(utility, ended)
        expired = Project.objects.filter(utility=utility, archived_at__lt=ended, erased_at=None)
        for project in expired.filter(revisions__number=1):
            with transaction.atomic():
                lock(project)
                if expired.filter(pk=project.pk).exists():
                    _erase(project, utility)


def _erase(project: Project, utility: Organisation) -> None:
    building.erase(project)
    project.properties.update(consumer="", phone="", email="", connection_code="")
    Attachment.objects.filter(project=project).delete()
    Offer.objects.filter(project=project).delete()
    jobs = Job.objects.filter(project_id=project.pk)
    files = list(jobs.exclude(file="").values_list("file", flat=True))
    jobs.update(payload={}, result=None, key="", file="", filename="", error="")
    for name in files:
        transaction.on_commit(partial(default_storage.delete, name))
    project.erased_at = timezone.now()
    project.save(update_fields=["erased_at"])
    index_for_search(project)
    text = in_both(_("The retention period ended, and the consumers' details were erased."))
    record(None, "project.erased", text, project.firm, utility, project_id=project.pk)
