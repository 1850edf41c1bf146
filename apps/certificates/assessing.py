"""Whether the appliances as fitted are still the installation that was approved, and burn as they should."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _
from msgspec.structs import replace

from apps.documents.models import Document
from apps.engine import Study, StudyError, calculate, parse_study
from apps.engine.findings import Finding
from apps.engine.flues import readings as flue_gas
from apps.engine.inputs import Fault, InputError, read
from apps.engine.installation.flue_types import flue_code
from apps.engine.rules import RuleSet
from apps.engine.study import Appliance, Network
from apps.engine.text import Text
from apps.projects.makers_figures import is_another_model
from apps.web.language import say
from apps.web.refusals import Refused

from .appliances import Commissioning, Fitted, differences, name_of, room_of
from .premises import Premises

USUAL_AIR_C = 20.0
SAME_POWER = 1.25
"""Our own: up to this many times the approved power, it is the same appliance in a larger model."""

ABOUT = Text.same("{appliance}: {finding}")
NO_PLACE = Text("The study has no place for it, so its pipes, room, air and flue were never checked.")
TOO_LITTLE_FLOW = Text("{flow} m³/h of gas cannot give {power} kW. Check the rating plate.")
TOO_MUCH_FLOW = Text("{flow} m³/h of gas give far more than {power} kW. Check the rating plate.")
OTHER_MODEL = Text("The study's pressure range and flue limit were those of “{model}”; this model's were not checked.")
NO_AIR = Text("The air's temperature was not recorded; the flue loss assumes {air} °C.")


@dataclass
class Assessment:
    differences: list[Text] = field(default_factory=list)
    needs_revision: list[Text] = field(default_factory=list)
    flue_gas_failures: list[Text] = field(default_factory=list)
    warnings: list[Text] = field(default_factory=list)
    particulars: list[dict[str, Any]] = field(default_factory=list)
    """For each appliance: its kind in words, its room and, with readings, what they come to."""

    @property
    def obstacles(self) -> list[Text]:
        return [*self.flue_gas_failures, *self.needs_revision]


def assess(premises: Premises, commissioning: Commissioning) -> Assessment:
    """Raises InputError for a list that cannot be compared with the study, or readings that cannot be."""
    kinds, rules = premises.submission.revision.study.catalogue.kind_labels, premises.rules
    found = Assessment(differences(commissioning, premises.network, premises.result, kinds))
    places = places_of(commissioning.appliances, premises.network)
    as_fitted = list(premises.network.appliances)  # One that is not fitted yet may be later, so it still counts.
    names: dict[str, Text] = {}
    for index, (fitted, place) in enumerate(zip(commissioning.appliances, places, strict=True)):
        planned = None if place is None else premises.network.appliances[place]
        name = name_of(index, kinds[fitted.kind], planned)
        if place is None or planned is None:
            found.needs_revision.append(ABOUT.format(appliance=name, finding=NO_PLACE))
        else:
            names[planned.node] = name
            as_fitted[place] = _in_place_of(planned, fitted, premises.result["appliances"][place]["flow_m3h"])
            if is_another_model(planned.name, fitted.maker) and _has_makers_figures(planned):
                found.warnings.append(ABOUT.format(appliance=name, finding=OTHER_MODEL.format(model=planned.name)))
        too_little = fitted.power_kw > fitted.flow_m3h * rules["completion.power_per_flow"]
        if too_little or fitted.power_kw < fitted.flow_m3h * rules["completion.least_power_per_flow"]:
            approved = planned and (planned.power_kw, planned.flow_m3h) == (fitted.power_kw, fitted.flow_m3h)
            finding = (TOO_LITTLE_FLOW if too_little else TOO_MUCH_FLOW).format(
                flow=fitted.flow_m3h, power=fitted.power_kw
            )
            (found.warnings if approved else found.needs_revision).append(ABOUT.format(appliance=name, finding=finding))
        found.particulars.append({"kind_name": kinds[fitted.kind], "room": room_of(planned)})
        if fitted.flue_gas:
            _judge_flue_gas(found, index, name, fitted, rules)
    _recalculate(found, premises, replace(premises.network, appliances=tuple(as_fitted)), names)
    return found


def places_of(appliances: Sequence[Fitted], network: Network) -> list[int | None]:
    """Each one's position among the study's appliances. One with no node stands in for a missing one of its kind."""
    free = dict(enumerate(network.appliances))

    def take(name: str, value: str | None) -> int | None:
        place = next((place for place, planned in free.items() if getattr(planned, name) == value), None)
        free.pop(-1 if place is None else place, None)
        return place

    by_node = [take("node", fitted.node) for fitted in appliances]
    return [
        take("kind", each.kind) if place is None else place for each, place in zip(appliances, by_node, strict=True)
    ]


def require_sound_flue_gas(premises: Premises, certificate: Document) -> None:
    """For a certificate that was drawn up before readings were judged."""
    if "particulars" in certificate.content:
        return
    found = Assessment()
    for index, written in enumerate(certificate.content.get("appliances", ())):
        fitted = read(Fitted, written)
        found.particulars.append({})
        try:
            _judge_flue_gas(found, index, Text.same(fitted.maker), fitted, premises.rules)
        except InputError as error:
            found.flue_gas_failures.append(error.faults[0].cause)
    if found.flue_gas_failures:
        wording = _("%(name)s needs a new completion certificate, as its flue gas readings fail. %(reasons)s")
        reasons = " ".join(map(say, found.flue_gas_failures))
        raise Refused(wording % {"name": premises.name, "reasons": reasons}, "flue-gas")


def _has_makers_figures(planned: Appliance) -> bool:
    flue = planned.placement and planned.placement.flue
    return bool(planned.min_mbar or planned.max_mbar or (flue and flue.system == "maker"))


def _in_place_of(planned: Appliance, fitted: Fitted, calculated_m3h: float) -> Appliance:
    # The form offers an estimated flow rounded, and sending that back changes nothing.
    as_offered = planned.flow_m3h is None and fitted.flow_m3h == round(calculated_m3h, 2)
    flow = None if as_offered and fitted.power_kw == planned.power_kw else fitted.flow_m3h
    flue_type = fitted.flue_type or planned.flue_type
    return replace(planned, kind=fitted.kind, flow_m3h=flow, power_kw=fitted.power_kw, flue_type=flue_type)


def _judge_flue_gas(found: Assessment, index: int, name: Text, fitted: Fitted, rules: RuleSet) -> None:
    if (gas := fitted.flue_gas) is None:
        return
    given = {"air_c": USUAL_AIR_C} | gas.to_dict()
    given["flue_c"] = given.pop("temperature_c")
    case = {"kind": fitted.kind, "flue_type": fitted.flue_type, "power_kw": fitted.power_kw}
    try:
        judged = flue_gas.judge_readings(read(flue_gas.Readings, given), rules, case)
    except InputError as error:
        fields = ((each, "temperature_c" if each.path == ("flue_c",) else each.path[-1]) for each in error.faults)
        raise InputError(
            Fault(each.code, ("appliances", index, "flue_gas", last), each.cause) for each, last in fields
        ) from None
    found.particulars[index] |= {"loss_percent": judged.loss_percent, "co_ppm_at_3_o2": judged.co_ppm_at_3_o2}
    if gas.air_c is None:
        found.warnings.append(ABOUT.format(appliance=name, finding=NO_AIR.format(air=USUAL_AIR_C)))
    for finding in judged.findings:
        listed = found.warnings if finding.severity == "warning" else found.flue_gas_failures
        listed.append(ABOUT.format(appliance=name, finding=_worded(finding)))
    found.particulars[index]["readings_fail"] = any(each.severity != "warning" for each in judged.findings)


def _recalculate(found: Assessment, premises: Premises, as_fitted: Network, names: Mapping[str, Text]) -> None:
    """Both sides are worked out now, so a check that is newer than the approval counts only for what was changed."""
    if as_fitted == premises.network:
        return
    study = premises.submission.revision.study
    # Other networks matter only where their appliances share a room with this one's.
    others = tuple(each for each in study.networks if each is not premises.network) if study.rooms else ()
    before: dict[tuple[object, ...], list[float]] = defaultdict(list)
    for key, finding in _findings(replace(study, networks=(premises.network, *others))):
        before[key].append(_excess(finding))
    try:
        after = list(_findings(parse_study(replace(study, networks=(as_fitted, *others)).to_dict())))
    except StudyError as error:
        found.needs_revision += [fault.cause for fault in error.faults]
        return
    pairs = enumerate(zip(premises.network.appliances, as_fitted.appliances, strict=True))
    swapped = {(0, "appliances", index) for index, (planned, fitted) in pairs if _is_another(planned, fitted)}
    for key, finding in after:
        known = [excess for excess in before[key] if _excess(finding) <= excess + 1e-9]
        if known and (key[0], *finding.path[:2]) not in swapped:
            before[key].remove(min(known))
        else:
            name = names.get(_node_of(finding, as_fitted)) if key[0] == 0 else None
            worded = ABOUT.format(appliance=name, finding=_worded(finding)) if name else _worded(finding)
            (found.warnings if finding.severity == "warning" else found.needs_revision).append(worded)


def _node_of(finding: Finding, network: Network) -> str:
    is_own = finding.path[:1] == ("appliances",) and len(finding.path) > 1
    return network.appliances[int(finding.path[1])].node if is_own else finding.where


def _is_another(planned: Appliance, fitted: Appliance) -> bool:
    """What the approval left open or excused for one appliance, it did not for one that takes other air, or more."""
    then, now = (flue_code(each)[:1] for each in (planned, fitted))
    rise = fitted.power_kw / planned.power_kw if planned.power_kw and fitted.power_kw else 1
    return planned.kind != fitted.kind or (then != now and (bool(then) or now == "B")) or rise > SAME_POWER


def _findings(study: Study) -> Iterator[tuple[tuple[object, ...], Finding]]:
    for position, network in enumerate(calculate(study).networks):
        for finding in network.findings:
            yield (position, finding.rule, finding.severity, finding.path, finding.wording), finding


def _excess(finding: Finding) -> float:
    """How far it is from its limit. A deviation that was accepted is a new one once it grows."""
    return abs((finding.value or 0) - finding.limit) if finding.limit is not None else 0.0


def _worded(finding: Finding) -> Text:
    return Text(finding.message("en"), finding.message("el"))
