from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.web.forms import DateInput, SharedRowForm

from .models import Licence, Organisation, Token, User
from .organisations import LETTERHEAD_FIELDS


class ProfileForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ["name", "language"]


class TokenForm(forms.ModelForm):
    days = forms.TypedChoiceField(
        label=_("The token expires"),
        choices=[(30, _("in 30 days")), (90, _("in 90 days")), (365, _("in a year")), ("", _("never"))],
        coerce=int,
        empty_value=None,
        initial=90,
        required=False,
    )
    password = forms.CharField(
        label=_("Your password"),
        strip=False,
        max_length=1000,
        widget=forms.PasswordInput(attrs={"autocomplete": "current-password"}),
    )

    class Meta:
        model = Token
        fields = ["name"]


class FirmForm(forms.Form):
    name = forms.CharField(label=_("Firm's name"), max_length=200)


class OrganisationForm(SharedRowForm):
    logo = forms.FileField(label=_("Logo"), required=False, help_text=_("PNG or JPEG. It heads your documents."))
    remove_logo = forms.BooleanField(label=_("Remove the logo"), required=False)

    field_order = [*LETTERHEAD_FIELDS, "logo", "remove_logo"]

    class Meta:
        model = Organisation
        fields = [*LETTERHEAD_FIELDS, "emergency_phone", "retention_years", "requires_two_factor"]
        help_texts = {"retention_years": _("Leave it empty to erase nothing.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.is_firm:
            del self.fields["retention_years"], self.fields["emergency_phone"]
        if not self.instance.logo:
            del self.fields["remove_logo"]


class InvitationForm(forms.Form):
    email = forms.EmailField(label=_("E-mail"), max_length=254)
    roles = forms.MultipleChoiceField(label=_("Roles"), widget=forms.CheckboxSelectMultiple)

    def __init__(self, organisation: Organisation, *args: Any) -> None:
        super().__init__(*args)
        roles: Any = self.fields["roles"]
        roles.choices = [(role.value, role.label) for role in organisation.roles]


class LicenceForm(forms.ModelForm):
    class Meta:
        model = Licence
        fields = ["member", "kind", "number", "authority", "issued_on", "expires_on"]
        widgets = {"issued_on": DateInput(), "expires_on": DateInput()}
        help_texts = {"expires_on": _("Leave it empty if the licence does not expire.")}

    def __init__(self, user: User, data: Any) -> None:
        super().__init__(data, initial={"member": user.membership})
        member: Any = self.fields["member"]
        member.queryset, member.empty_label = user.organisation.present_members(), None
        member.label_from_instance = lambda membership: membership.user.name
