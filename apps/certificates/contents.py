"""What a certificate states. It is fixed when the certificate is drawn up, and kept with its document."""

from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Licence
from apps.engine.catalogue import CATALOGUE
from apps.projects.models import Project, Property
from apps.web.refusals import Refused

from .building import Premises

MATERIALS = {code: material.family for code, material in CATALOGUE.materials.items()}
_OF_CONSUMER = ("consumer", "connection_code", "use")


def heading(premises: Premises, project: Project, engineer: Licence, installer: Licence) -> dict[str, Any]:
    """Fields 1 to 6, which both certificates share."""
    row, submission = premises.row, premises.submission
    if missing := [str(Property._meta.get_field(name).verbose_name) for name in _OF_CONSUMER if not getattr(row, name)]:  # type: ignore[union-attr]
        values = {"name": premises.name, "fields": ", ".join(missing)}
        raise Refused(_("%(name)s: first fill in, under Properties: %(fields)s.") % values, "no-consumer")
    approved = submission.revision.document.get("building", {})
    place = {name: approved.get(name) or getattr(project, name) for name in ("address", "postcode", "city")}
    if not (place["address"] and place["postcode"]):
        raise Refused(_("First fill in the building's address and postcode, under Overview."), "no-address")
    return {
        **{name: getattr(row, name) for name in _OF_CONSUMER},
        **place,
        "property": premises.name,
        "protocol_number": submission.number,
        "approved_on": timezone.localdate(submission.decided_at).isoformat(),
        "rules": submission.revision.rules,
        "engineer": holder(engineer),
        "installer": holder(installer),
        "materials": list(dict.fromkeys(MATERIALS[segment.pipe].el for segment in premises.network.segments)),
        "drawn_up_on": timezone.localdate().isoformat(),
    }


def of_tests(premises: Premises, licences: list[Licence]) -> dict[str, Any]:
    tests = premises.standing_tests
    names = {segment.to: segment.name for segment in premises.network.segments}
    worked_on = dict.fromkeys(licences, max(test.tested_on for test in tests))
    worked_on |= {test.licence: test.tested_on for test in tests}
    return {
        "pipe_volume_m3": premises.result["pipe_volume_m3"],
        "supply_mbar": premises.network.supply_mbar,
        "tests": [
            {
                **test.readings,
                "stage": test.stage,
                "part": [names[node] for node in test.part],
                "tested_on": test.tested_on.isoformat(),
                "warnings": [warning.message.el for warning in test.judgement.warnings],
            }
            for test in tests
        ],
        "installers": [holder(licence) | {"worked_on": day.isoformat()} for licence, day in worked_on.items()],
    }


def holder(licence: Licence) -> dict[str, str]:
    return {
        "name": licence.member.user.name,
        "number": licence.number,
        "issued_on": licence.issued_on.isoformat(),
        "authority": licence.authority,
    }
