"""The appliances as they were fitted, and how they differ from the approved study."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

import msgspec

from apps.engine.catalogue import CATALOGUE, KINDS
from apps.engine.inputs import Fault, InputError, Record, described
from apps.engine.inputs.reader import MISSING
from apps.engine.study import Appliance, Network
from apps.engine.study.model import Code
from apps.engine.text import Text
from apps.projects.makers_figures import is_another_model

MOST_APPLIANCES = 100

Name = Annotated[str, msgspec.Meta(min_length=1, max_length=200)]
Ppm = Annotated[float, msgspec.Meta(ge=0, le=1e5)]

ADDED = Text("{appliance}: it is not in the study.")
LEFT_OUT = Text("{appliance}: it was not fitted.")
DIFFERS = Text("{appliance}: {fitted}, where the study has {planned}.")
NO_KIND = Text("The rule set has no kind of appliance named “{kind}”.")
NO_NODE = Text("The study has no further appliance at “{node}”.")
ONLY_FORCED = Text("Readings go with a forced-draught burner, or with an appliance that is marked as measured.")


class FlueGas(Record, frozen=True):
    temperature_c: Annotated[float, described(Text("Flue temperature"), "°C", ge=0, le=1500)]
    excess_air_percent: Annotated[float, described(Text("Excess air"), "%", ge=0, le=1000)]
    co_ppm: Annotated[Ppm, described(Text.same("CO"), "ppm")]
    co2_percent: Annotated[float, described(Text.same("CO₂"), "%", ge=0, le=25)]
    nox_ppm: Annotated[Ppm, described(Text.same("NOx"), "ppm")]
    # On the net calorific value, a condensing boiler can reach 111 %.
    efficiency_percent: Annotated[float, described(Text("Efficiency"), "%", gt=0, le=112)]
    air_c: Annotated[float, described(Text("Temperature of the combustion air"), "°C", ge=-30, le=80)] | None = None


class Fitted(Record, frozen=True):
    """`node` is its place in the study; one that the study lacks has none."""

    kind: Annotated[Code, described(Text("Kind"), choices=KINDS)]
    maker: Annotated[Name, described(Text("Maker and model"))]
    power_kw: Annotated[float, described(Text("Power"), "kW", gt=0, le=1e6)]
    flow_m3h: Annotated[float, described(Text("Connection value"), "m³/h", gt=0, le=1e5)]
    flue_type: Annotated[Name, described(Text("Flue type"))] | None = None
    forced_draught: Annotated[bool, described(Text("Forced-draught burner"))] = False
    flue_gas: FlueGas | None = None
    node: Name | None = None
    measured: Annotated[bool, described(Text("Its flue gas was measured"))] = False
    """A forced-draught burner always is."""


class Commissioning(Record, frozen=True):
    appliances: Annotated[tuple[Fitted, ...], msgspec.Meta(min_length=1, max_length=MOST_APPLIANCES)]
    flue: Annotated[str, described(Text("How flue gas is removed"), max_length=500)]


def as_planned(network: Network, result: dict[str, Any]) -> list[dict[str, Any]]:
    """The study's appliances, as a start for the installer's own list."""
    return [
        {
            "node": planned.node,
            "kind": planned.kind,
            "maker": planned.name,
            "power_kw": planned.power_kw,
            "flow_m3h": planned.flow_m3h or round(calculated["flow_m3h"], 2),
            "flue_type": planned.flue_type,
        }
        for planned, calculated in zip(network.appliances, result["appliances"], strict=True)
    ]


def room_of(planned: Appliance | None) -> str:
    return (planned and planned.placement and planned.placement.room) or ""


def name_of(index: int, kind: Text, planned: Appliance | None) -> Text:
    """By its room, which is how an installer or an inspector finds it."""
    room = [Text.same(f"({room_of(planned)})")] if room_of(planned) else []
    return Text.join([Text.same(f"{index + 1}."), kind, *room], " ")


def differences(
    commissioning: Commissioning,
    network: Network,
    result: dict[str, Any],
    kinds: Mapping[str, Text] = CATALOGUE.kind_labels,
) -> list[Text]:
    """Raises InputError for a list that cannot be compared with the study."""
    waiting = list(zip(network.appliances, as_planned(network, result), strict=True))
    found: list[Text] = []
    faults: list[Fault] = []
    for index, fitted in enumerate(commissioning.appliances):
        if (fitted.forced_draught or fitted.measured) != (fitted.flue_gas is not None):
            code, cause = ("missing", MISSING) if fitted.flue_gas is None else ("not-applicable", ONLY_FORCED)
            faults.append(Fault(code, ("appliances", index, "flue_gas"), cause))
        pair = next((pair for pair in waiting if pair[0].node == fitted.node), None)
        if fitted.kind not in kinds:
            faults.append(Fault("unknown-choice", ("appliances", index, "kind"), NO_KIND.format(kind=fitted.kind)))
        elif fitted.node is None:
            found.append(ADDED.format(appliance=name_of(index, kinds[fitted.kind], None)))
        elif pair:
            waiting.remove(pair)
            name, changes = name_of(index, kinds[fitted.kind], pair[0]), _changes(fitted, *pair, kinds)
            found += [DIFFERS.format(appliance=name, fitted=now, planned=then) for now, then in changes]
        else:
            faults.append(Fault("unknown-choice", ("appliances", index, "node"), NO_NODE.format(node=fitted.node)))
    if faults:
        raise InputError(faults)
    absent = (Text.join([kinds[each.kind], Text.same(f"({room_of(each) or each.node})")], " ") for each, _ in waiting)
    return found + [LEFT_OUT.format(appliance=name) for name in absent]


def _changes(
    fitted: Fitted, planned: Appliance, start: dict[str, Any], kinds: Mapping[str, Text]
) -> Iterator[tuple[Text, Text]]:
    planned_flow = start["flow_m3h"]

    def with_unit(unit: str, *values: float) -> tuple[Text, Text]:
        now, then = (Text.same("{value} {unit}").format(value=value, unit=unit) for value in values)
        return now, then

    if fitted.kind != planned.kind:
        yield kinds[fitted.kind], kinds[planned.kind]
    if planned.power_kw is not None and fitted.power_kw != planned.power_kw:
        yield with_unit("kW", fitted.power_kw, planned.power_kw)
    # A flow that the study only estimated from the power is no promise, so only a larger one differs.
    if fitted.flow_m3h > planned_flow or (planned.flow_m3h is not None and fitted.flow_m3h != planned_flow):
        yield with_unit("m³/h", fitted.flow_m3h, planned_flow)
    for now, then in ((fitted.flue_type, planned.flue_type), (fitted.maker, planned.name)):
        if then and is_another_model(then, now):
            yield Text.same(now or "–"), Text.same(then)
