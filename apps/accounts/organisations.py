"""An organisation's own details: its letterhead, and what it requires of its members."""

import base64
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.web.language import in_both
from apps.web.pictures import LOGO_PIXELS, NotAPictureError, logo_png, reencoded

from .log import record
from .members import require_manager
from .models import Organisation, User

LETTERHEAD_FIELDS = ["name", "address", "phone", "email", "tax_number"]
MOST_LOGO_BYTES = 5 * 2**20
MOST_LOGO_PIXELS = LOGO_PIXELS


def utilities_for(user: User) -> Any:
    """Real firms and the demonstration's never meet each other's utilities."""
    made_up = user.organisation.is_demonstration
    return Organisation.objects.filter(kind=Organisation.Kind.UTILITY, is_demonstration=made_up).defer("logo")


@transaction.atomic
def update_organisation(user: User, logo: IO[bytes] | None = None, remove_logo: bool = False, **details: Any) -> None:
    require_manager(user)
    organisation = user.organisation
    if logo or remove_logo:
        details["logo"] = _as_png(logo) if logo else ""
    if (years := details.get("retention_years", organisation.retention_years)) != organisation.retention_years:
        text = in_both(_("Set the retention period, in years: %(years)s."), years=years or "–")
        record(user, "organisation.retention", text, organisation)
    for field, value in details.items():
        setattr(organisation, field, value)
    organisation.save(update_fields=details)
    record(user, "organisation.changed", in_both(_("Changed the organisation's details.")), organisation)


def _as_png(upload: IO[bytes]) -> str:
    """Encoding it afresh leaves nothing of the upload but its pixels."""
    content = upload.read(MOST_LOGO_BYTES + 1)
    try:
        if len(content) > MOST_LOGO_BYTES:
            raise NotAPictureError
        png = reencoded(logo_png, content, "logo")
    except NotAPictureError:
        raise ValidationError({"logo": _("The logo must be a PNG or JPEG picture of up to 5 MB.")}) from None
    return "data:image/png;base64," + base64.b64encode(png).decode()
