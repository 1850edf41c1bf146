from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import User
from apps.projects.exchange.uploads import AskingForm
from apps.projects.models import Project

RECENT_PROJECTS = 200


class SaveForm(forms.Form):
    project = forms.ModelChoiceField(Project.objects.none(), label=_("Project"))
    title = forms.CharField(label=_("Title"), max_length=120, required=False)

    def __init__(self, user: User, data: Any = None, only: Project | None = None, initial: Any = None) -> None:
        super().__init__(data, auto_id="save-%s", initial=initial)
        field: Any = self.fields["project"]
        field.queryset = Project.objects.visible_to(user)
        offered = [only] if only else field.queryset.filter(archived_at=None).only("name")[:RECENT_PROJECTS]
        self.has_projects = bool(offered)
        field.widget.choices = [(project.pk, project.name) for project in offered]


class CatalogueForm(AskingForm):
    name = forms.CharField(label=_("Catalogue's name"), max_length=120)
    file = forms.FileField(
        label=_("Excel or CSV file"), widget=forms.FileInput(attrs={"accept": ".xlsx,.xls,.ods,.csv,.txt,.tsv"})
    )
    decimal_mark = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[("", _("As the file shows")), (",", _("Comma: 1,5")), (".", _("Point: 1.5"))],
    )
    replace = forms.BooleanField(label=_("Replace the catalogue of this name"), required=False)
