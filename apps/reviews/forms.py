import json
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Role, User
from apps.documents.forms import PasswordField
from apps.engine.inputs import InputError
from apps.engine.study import Network, Study
from apps.web.language import Words, current_language, say

from .approval import broken_rules
from .attachments import TYPES
from .models import LONGEST_TEXT, Point, Submission
from .places import NO_SUCH_PLACE, WHOLE, WHOLE_STUDY, Place, parts_of, place_of
from .reasons import Shortfall
from .wanted import Wanted

MOST_REASON_FIELDS = 100


def _text(label: Words, rows: int = 2, required: bool = False, **options: Any) -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": rows})
    return forms.CharField(label=label, max_length=LONGEST_TEXT, widget=widget, required=required, **options)


class SubmitForm(forms.Form):
    """With a field for the answer to each open point, and for the reason for each error or open fact."""

    version = forms.IntegerField(widget=forms.HiddenInput)
    common_reason = _text(_("One reason for all that you leave blank"))
    note = _text(_("Note to the reviewer (optional)"))
    password = PasswordField(required=False)

    def __init__(self, data: Any, points: Sequence[Point], shortfalls: Sequence[Shortfall], **options: Any) -> None:
        super().__init__(data, **options)
        self.points, self.shortfalls = points, shortfalls[:MOST_REASON_FIELDS]
        self.unlisted = len(shortfalls) - len(self.shortfalls)
        for point in points:
            self.fields[f"answers-{point.pk}"] = _text(_("Your answer"), initial=point.draft_answer)
        for each in self.shortfalls:
            self.fields[f"reasons-{each.key}"] = _text(_("Reason"), initial=each.offered[:LONGEST_TEXT])

    def answer_rows(self) -> list[tuple[Point, forms.BoundField]]:
        return [(point, self[f"answers-{point.pk}"]) for point in self.points]

    def reason_rows(self) -> list[tuple[Shortfall, forms.BoundField]]:
        return [(each, self[f"reasons-{each.key}"]) for each in self.shortfalls]

    def answers(self) -> dict[int, str]:
        sent = (point for point in self.points if f"answers-{point.pk}" in self.data)
        return {point.pk: self.cleaned_data[f"answers-{point.pk}"] for point in sent}

    def reasons(self) -> dict[str, str]:
        return {each.key: self.cleaned_data[f"reasons-{each.key}"] for each in self.shortfalls}

    def show(self, error: InputError) -> None:
        homeless = []
        for fault in error.faults:
            if (name := "-".join(map(str, fault.path))) in self.fields:
                self.add_error(name, say(fault.cause))
            else:
                homeless.append(fault.message(current_language()))
        for message in homeless[:10]:
            self.add_error(None, message)


class AttachmentForm(forms.Form):
    file = forms.FileField(
        label=_("File to attach"),
        help_text=_("PDF, PNG, JPEG, DWG or DXF, up to 20 MB."),
        widget=forms.FileInput(attrs={"accept": ",".join(TYPES)}),
    )

    def __init__(self, *args: Any, wanted: Sequence[Wanted] = (), **options: Any) -> None:
        super().__init__(*args, **options)
        if wanted:
            choices = [("", _("Something else")), *((each.code, say(each.label)) for each in wanted)]
            self.fields["purpose"] = forms.ChoiceField(label=_("What the file is"), choices=choices, required=False)
            # Choosing the file sends the form, so this comes first.
            self.order_fields(["purpose"])


class PointForm(forms.Form):
    place = forms.CharField(label=_("Place"), required=False, widget=forms.Select)
    text = _text(_("What needs attention"), rows=3, required=True)

    def offer(self, study: Study, shown: Network, most: int) -> None:
        """Every network, and the parts of the one that the page shows."""
        self.fields["place"].widget.choices = [
            (WHOLE_STUDY.key, say(WHOLE)),
            (shown.name, [(place.key, say(name)) for place, name in list(parts_of(shown, study.catalogue))[:most]]),
            (_("Networks"), [(place_of(each).key, each.name) for each in study.networks]),
        ]

    def clean_place(self) -> Place:
        try:
            network_id, segment_id, appliance_id = map(str, json.loads(self.cleaned_data["place"] or WHOLE_STUDY.key))
        except (ValueError, TypeError, RecursionError):
            raise forms.ValidationError(say(NO_SUCH_PLACE)) from None
        return Place(network_id, segment_id, appliance_id)


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[(state.value, state.label) for state in Submission.DECISIONS])
    note = _text(
        _("Note to the firm"),
        help_text=_("With an approval, it is signed as its conditions, and the public check says that there are some."),
    )
    password = PasswordField(required=False, help_text=_("Needed only to approve."))

    def ask_about(self, submission: Submission) -> "DecisionForm":
        """Adds a field for the reason for each rule that the study breaks."""
        for rule, findings in broken_rules(submission).items():
            more = f" (+{len(findings) - 1})" if len(findings) > 1 else ""
            finding = findings[0]["message"][current_language()] + more
            self.fields[f"accept-{rule}"] = _text(_("To approve, say why you accept this:"), help_text=finding)
        return self

    def reason_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.fields if name.startswith("accept-")]

    def accepted(self) -> dict[str, str]:
        return {field.name.removeprefix("accept-"): self.cleaned_data[field.name] for field in self.reason_fields()}


class AssignForm(forms.Form):
    reviewer = forms.TypedChoiceField(label=_("Reviewer"), required=False, empty_value=None)

    def __init__(self, user: User, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        people = {str(each.pk): each for each in user.organisation.people(Role.REVIEWER)}
        field: Any = self.fields["reviewer"]
        field.choices, field.coerce = [("", _("Nobody")), *((pk, each.name) for pk, each in people.items())], people.get
