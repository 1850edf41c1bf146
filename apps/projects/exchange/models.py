from collections.abc import Mapping

from django.db import models, transaction

from apps.accounts.models import Organisation, User
from apps.sheets.dialogue import MAX_ANSWERS


class KeptAnswers(models.Model):
    """What the headings and words of an organisation's own sheets mean."""

    organisation = models.OneToOneField(Organisation, models.CASCADE, primary_key=True, related_name="+")
    answers = models.JSONField(default=dict)

    def __str__(self) -> str:
        return str(self.organisation)


def kept_answers(user: User) -> dict[str, str]:
    return KeptAnswers.objects.filter(organisation=user.organisation).values_list("answers", flat=True).first() or {}


@transaction.atomic
def keep_answers(user: User, answers: Mapping[str, str]) -> None:
    """Past the limit, the others make room."""
    row, _ = KeptAnswers.objects.select_for_update().get_or_create(organisation=user.organisation)
    others = [(key, value) for key, value in row.answers.items() if key not in answers]
    row.answers = dict([*others, *answers.items()][-MAX_ANSWERS:])
    row.save()


def forget_answers(user: User) -> None:
    KeptAnswers.objects.filter(organisation=user.organisation).delete()
