"""What a certificate states. It is fixed when the certificate is drawn up, and kept with its document."""

from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from msgspec import to_builtins

from apps.accounts.models import Licence
from apps.engine.catalogue import CATALOGUE
from apps.engine.rules import regulation_of
from apps.projects.models import Project, Property
from apps.web.refusals import Refused

from .appliances import Commissioning
from .assessing import Assessment
from .building import Premises
from .notes import flags_of, notes_of

MATERIALS = {code: material.family for code, material in CATALOGUE.materials.items()}
_OF_CONSUMER = ("consumer", "connection_code", "use")


def heading(premises: Premises, project: Project, engineer: Licence, installer: Licence) -> dict[str, Any]:
    """Fields 1 to 6, which both certificates share."""
    return of_property(premises, project) | {"engineer": holder(engineer), "installer": holder(installer)}


def of_property(premises: Premises, project: Project) -> dict[str, Any]:
    materials = premises.submission.revision.study.catalogue.materials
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
        "regulation": regulation_of(premises.rules).el,
        "terms": premises.terms,
        "materials": list(dict.fromkeys(materials[each.pipe].family.el for each in premises.network.segments)),
        "drawn_up_on": timezone.localdate().isoformat(),
    }


def of_tests(premises: Premises, licences: list[Licence]) -> dict[str, Any]:
    tests = premises.standing_tests
    worked_on = dict.fromkeys(licences, max(test.tested_on for test in tests))
    worked_on |= {test.licence: test.tested_on for test in tests}
    return {
        "pipe_volume_m3": premises.result["pipe_volume_m3"],
        "supply_mbar": premises.network.supply_mbar,
        "tests": standing_tests(premises),
        "association_box": bool(premises.rules["certificate.association_box"]),
        "installers": [holder(licence) | {"worked_on": day.isoformat()} for licence, day in worked_on.items()],
    }


def standing_tests(premises: Premises) -> list[dict[str, Any]]:
    names = {segment.to: segment.name for segment in premises.network.segments}
    return [
        {
            **test.readings,
            "stage": test.stage,
            "part": [names[node] for node in test.part],
            "zone_mbar": premises.zone_of(test.part).supply_mbar if len(premises.zones) > 1 else None,
            "tested_on": test.tested_on.isoformat(),
            "warnings": to_builtins([*(each.message for each in test.judgement.warnings), *flags_of(test, premises)]),
            "notes": to_builtins(notes_of(test)),
        }
        for test in premises.standing_tests
    ]


def of_appliances(premises: Premises, commissioning: Commissioning, assessment: Assessment) -> dict[str, Any]:
    """`appliances` and `flue` stay as they were sent, since a later certificate is compared with them."""
    return commissioning.to_dict() | {
        "differences": to_builtins(assessment.differences),
        "warnings": to_builtins(assessment.warnings),
        "particulars": to_builtins(assessment.particulars),
        "has_forced_draught": any(appliance.forced_draught for appliance in commissioning.appliances),
        "has_readings": any(appliance.flue_gas for appliance in commissioning.appliances),
        "tests": standing_tests(premises),
    }


def holder(licence: Licence) -> dict[str, str]:
    return {
        "name": licence.member.user.name,
        "number": licence.number,
        "issued_on": licence.issued_on.isoformat(),
        "authority": licence.authority,
    }
