"""The documents on which gas may be let in."""

from django.utils.translation import gettext as _

from apps.certificates.building import require_building
from apps.certificates.models import Certificate
from apps.documents.models import Document
from apps.permits.cases import Case, cases_of
from apps.permits.danger import DANGER
from apps.web.refusals import Refused

from .models import Connection, Step, key_of


def grounds_for(connection: Connection, kind: Step.Kind) -> Document | None:
    """Raises Refused without them. An imported installation has none here, and is restored on the utility's word."""
    if connection.property is None:
        if connection.is_imported and kind == Step.Kind.RESTORE:
            return None
        raise Refused(_("No approved study is tied to this connection yet."), "no-certificate")
    case = _case(connection)
    if case.in_danger:
        raise Refused(DANGER, "dangerous")
    case.premises.require_tested()
    if kind == Step.Kind.TEMPORARY:
        document = case.premises.require_certificate(Certificate.Kind.TEST)
    elif case.permit and case.permit.is_valid:
        document = case.permit
    else:
        raise Refused(_("This needs the use permit in force."), "no-permit")
    if doubts := " ".join(map(str, document.doubts)):
        raise Refused(f"{document.title}: {doubts}", "in-doubt")
    _require_match(connection, case, document)
    return document


def supply_doubt(connection: Connection) -> str:
    """What speaks against the gas that is flowing now."""
    if connection.has_gas and connection.property and not connection.erased_at:
        kind = Step.Kind.SUPPLY if connection.state == Connection.State.ON else Step.Kind.TEMPORARY
        try:
            grounds_for(connection, kind)
        except Refused as refusal:
            return str(refusal.message)
    return ""


def _case(connection: Connection) -> Case:
    assert connection.property
    found = require_building(connection.property.project_id, only=connection.property.pk).properties
    if not found or found[0].submission.utility_id != connection.utility_id:
        raise Refused(_("The approved study has no such property."), "no-property")
    return cases_of(found)[0]


def _require_match(connection: Connection, case: Case, document: Document) -> None:
    printed, designed = document.content.get("connection_code", ""), case.premises.network.supply_mbar
    if connection.code and key_of(printed) != connection.code_key:
        wording = _("“%(title)s” is made out for the connection code %(printed)s, but this connection has %(code)s.")
        raise Refused(wording % {"title": document.title, "printed": printed, "code": connection.code}, "other-code")
    if connection.meter_mbar is not None and connection.meter_mbar != designed:
        wording = _("The meter is set to %(meter)g mbar, but the study was approved for %(study)g mbar.")
        raise Refused(wording % {"meter": connection.meter_mbar, "study": designed}, "other-pressure")
