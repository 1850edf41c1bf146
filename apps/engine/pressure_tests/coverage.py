import hashlib
from collections.abc import Collection, Iterable
from dataclasses import dataclass

import msgspec

from apps.engine.study import Network, Segment

from .readings import STAGES, StageName
from .verdict import Judgement


@dataclass(frozen=True, slots=True, eq=False)
class Trial:
    """One test as it was made. `part` names its segments by their end nodes; an empty one is the whole network."""

    stage: StageName
    part: Collection[str]
    judgement: Judgement


def standing(network: Network, trials: Iterable[Trial]) -> dict[StageName, dict[str, Trial]]:
    """For each stage and segment, the passed test that still counts, from tests in the order they were made.

    The latest conclusive test decides. A leak in the strength test also voids the segment's earlier
    tightness test, as the pipe has to be mended.
    """
    passed: dict[StageName, dict[str, Trial]] = {stage: {} for stage in STAGES}
    for trial in trials:
        if trial.judgement.outcome == "inconclusive":
            continue
        for node in trial.part or [segment.to for segment in network.segments]:
            passed[trial.stage].pop(node, None)
            if trial.judgement.passed:
                passed[trial.stage][node] = trial
            elif trial.judgement.leaked:
                passed["tightness"].pop(node, None)
    return passed


def untested(network: Network, trials: Iterable[Trial]) -> dict[StageName, list[Segment]]:
    """For each stage, the segments that no passed test covers."""
    return {
        stage: [segment for segment in network.segments if segment.to not in passed]
        for stage, passed in standing(network, trials).items()
    }


def fingerprint(network: Network) -> str:
    """Equal for networks that are built alike, so tests outlive a revision that leaves their network alone."""
    segments = {
        each.to: (each.from_, each.length_m, each.rise_m, each.pipe, each.size, each.bore_mm, _fitted(each))
        for each in network.segments
    }
    appliances = sorted(
        msgspec.json.encode((each.node, each.kind, each.flow_m3h, each.power_kw, each.flue_type)).decode()
        for each in network.appliances
    )
    return hashlib.sha256(msgspec.json.encode([network.supply_mbar, segments, appliances], order="sorted")).hexdigest()


def _fitted(segment: Segment) -> dict[str, int]:
    return {fitting: count for fitting, count in segment.fittings.items() if count}
