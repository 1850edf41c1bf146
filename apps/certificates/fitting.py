"""Recording the appliances as they were fitted, and starting a revision from them."""

import copy
from collections import defaultdict
from collections.abc import Sequence
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from msgspec import convert, to_builtins

from apps.accounts.log import notify, record
from apps.accounts.models import Role, User
from apps.engine.inputs import read, refusal
from apps.engine.text import Text
from apps.projects.drafts import changing_draft, lock, require_writer
from apps.projects.makers_figures import forget_flue_limit, is_another_model
from apps.projects.models import Project, Property
from apps.projects.property_rows import property_names
from apps.web.language import in_both, say
from apps.web.refusals import Refused

from .appliances import Commissioning, Fitted
from .assessing import Assessment, assess, places_of
from .building import Premises, require_building
from .models import FittedAppliances
from .testing import reconsider_properties, require_alike

OWN_MEASUREMENTS = Text("Each appliance has its own flue gas readings, so choose one property.")
FAILED_BEFORE = Text("Flue gas readings failed on {day}: {reasons}")
MEASURE_AGAIN = Text("The last flue gas readings here failed. Give new ones that pass.")
FLUE_GAS_FAILS = Text("The flue gas readings fail. Adjust or repair the burner, and measure again.")
REVISE = Text("As fitted, this is not the installation that was approved. A new revision must be approved first.")


class Uncertifiable(Refused):
    record: FittedAppliances | None = None

    def __init__(self, assessment: Assessment) -> None:
        gas, revision = assessment.flue_gas_failures, assessment.needs_revision
        lines = [*([FLUE_GAS_FAILS, *gas] if gas else []), *([REVISE, *revision[:20]] if revision else [])]
        super().__init__(" ".join(map(say, lines)), "needs-revision" if revision else "flue-gas")


def assessment_of(fitted: FittedAppliances) -> Assessment:
    return convert(fitted.assessment, Assessment)


def assess_each(chosen: Sequence[Premises], commissioning: Commissioning) -> list[Assessment]:
    """With each property's own history: readings that failed do not vanish by being left out."""
    require_alike(chosen)
    measured = any(appliance.flue_gas for appliance in commissioning.appliances)
    if measured and len(chosen) > 1:
        raise refusal("own-measurements", OWN_MEASUREMENTS, "properties")
    # Networks that are built alike may still stand in other rooms.
    one_of_each = {id(premises.network): premises for premises in chosen}
    by_network = {key: assess(premises, commissioning) for key, premises in one_of_each.items()}
    found = {premises.id: copy.deepcopy(by_network[id(premises.network)]) for premises in chosen}
    history: dict[UUID, list[FittedAppliances]] = defaultdict(list)
    for earlier in FittedAppliances.objects.filter(property__in=found):
        if any("flue_gas" in appliance for appliance in earlier.commissioning["appliances"]):
            history[earlier.property_id].append(earlier)
    for premises in chosen:
        if failed := [each for each in history[premises.id] if _failures(each)]:
            day = f"{timezone.localdate(failed[-1].recorded_at):%d/%m/%Y}"
            reasons = Text.join(_failures(failed[-1]), " ")
            found[premises.id].warnings.append(FAILED_BEFORE.format(day=day, reasons=reasons))
            if _drops_readings(premises, history[premises.id], commissioning):
                found[premises.id].flue_gas_failures.append(MEASURE_AGAIN)
    return list(found.values())


def _failures(fitted: FittedAppliances) -> list[Text]:
    return [each for each in assessment_of(fitted).flue_gas_failures if each.en != MEASURE_AGAIN.en]


def _drops_readings(premises: Premises, history: Sequence[FittedAppliances], commissioning: Commissioning) -> bool:
    """Whether a place whose last readings failed now has none. Another name on the appliance changes nothing."""
    failing: dict[str, bool] = {}
    for earlier in history:
        appliances = read(Commissioning, earlier.commissioning).appliances
        pairs = zip(_names(appliances, premises), earlier.assessment["particulars"], strict=True)
        measured = sorted((found["readings_fail"], names) for names, found in pairs if "readings_fail" in found)
        failing |= {name: fails for fails, names in measured for name in names}
    now = list(zip(_names(commissioning.appliances, premises), commissioning.appliances, strict=True))
    for names, fitted in now:
        if fitted.flue_gas is None and any(map(failing.get, names)):
            return True
    # A certificate in force still lists an appliance that is now left out.
    certified = premises.completion_certificate and premises.completion_certificate.is_valid
    places = {f"at {each.node}" for each in premises.network.appliances} - {
        name for names, _fitted in now for name in names
    }
    return bool(certified) and any(map(failing.get, places))


def _names(appliances: Sequence[Fitted], premises: Premises) -> list[list[str]]:
    """Each is known by its place, and by its maker too, since a revision may rename its node."""
    planned = premises.network.appliances
    return [
        [f"by {each.maker}", f"at {each.node if place is None else planned[place].node}"]
        for each, place in zip(appliances, places_of(appliances, premises.network), strict=True)
    ]


@transaction.atomic
def record_fitted(
    user: User,
    project: Project,
    properties: Sequence[UUID | str],
    commissioning: Commissioning,
    entry: UUID | None = None,
) -> list[FittedAppliances]:
    """It needs no certificate yet, so that it can be entered on site with the tests."""
    lock(project)
    require_writer(user, project)
    entry = entry or uuid4()
    same = FittedAppliances.objects.filter(property__project=project, entry=entry, property__in=properties)
    if sent_before := [each for each in same if each.commissioning == commissioning.to_dict()]:
        return sent_before
    building = require_building(project.pk)
    chosen, submission = building.pick(properties), building.submission
    assessments = assess_each(chosen, commissioning)
    records = [
        FittedAppliances.objects.create(
            property=premises.row,
            submission=submission,
            fingerprint=premises.fingerprint,
            commissioning=commissioning.to_dict(),
            assessment=to_builtins(assessment),
            entry=entry,
            recorded_by=user,
        )
        for premises, assessment in zip(chosen, assessments, strict=True)
    ]
    blocked = any(assessment.obstacles for assessment in assessments)
    wording = (
        _("The appliances fitted in %(names)s, %(number)s, cannot be certified.")
        if blocked
        else _("Recorded the appliances fitted in %(names)s, %(number)s.")
    )
    text = in_both(wording, names=", ".join(premises.name for premises in chosen[:20]), number=submission.number)
    record(user, "appliances.recorded", text, submission.firm, project_id=project.pk)
    if blocked:
        engineers = [person for person in submission.firm.people(Role.ENGINEER) if person != user]
        notify(engineers, text, chosen[0].get_absolute_url())
    reconsider_properties(project, chosen)
    return records


def start_revision(user: User, fitted: FittedAppliances) -> Project:
    """Puts the fitted appliances into the draft. Identical units that are not concerned keep their network."""
    project, appliances = fitted.submission.project, read(Commissioning, fitted.commissioning).appliances
    with changing_draft(user, project) as draft:
        (premises,) = require_building(project.pk).pick([fitted.property_id])
        together = FittedAppliances.objects.filter(entry=fitted.entry, submission=fitted.submission)
        network = _own_network(draft, project, premises.row, [each.property_id for each in together])
        rows = {row["id"]: row for row in network["appliances"]}
        for index, place in enumerate(places_of(appliances, premises.network)):
            plate = appliances[index]
            row_id = (
                f"fitted-{fitted.entry.hex[:8]}-{index}" if place is None else premises.network.appliances[place].id
            )
            if row_id not in rows:  # The engineer says where it is joined.
                rows[row_id] = {"id": row_id, "node": plate.node or ""}
                network["appliances"].append(rows[row_id])
            rows[row_id] |= {name: getattr(plate, name) for name in ("kind", "power_kw", "flow_m3h", "flue_type")}
            if is_another_model(str(rows[row_id].get("name") or ""), plate.maker):
                forget_flue_limit(rows[row_id])
                rows[row_id] |= {"min_mbar": None, "max_mbar": None}
            rows[row_id]["name"] = plate.maker
    return project


def _own_network(draft: dict[str, Any], project: Project, row: Property, ids: list[UUID]) -> dict[str, Any]:
    network: dict[str, Any] | None = next((each for each in draft["networks"] if each["id"] == row.network_id), None)
    if network is None or row.order is None:
        raise Refused(_("The draft no longer has this property."), "no-property")
    leaving = {each.copy for each in project.properties.in_draft().filter(network_id=row.network_id, pk__in=ids)}
    names = property_names(network)
    if len(leaving) == len(names):
        return network
    own = copy.deepcopy(network) | {"id": uuid4().hex[:12], "name": f"{network.get('name', '')} ({row.name})"[:200]}
    for each, leaves in ((own, True), (network, False)):
        each["properties"] = [name for at, name in enumerate(names) if (at in leaving) == leaves]
        each["copies"] = len(each["properties"])
    draft["networks"].insert(draft["networks"].index(network) + 1, own)
    return own
