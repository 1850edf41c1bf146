from collections.abc import Collection, Iterable
from dataclasses import dataclass

from apps.engine.study import Network, Segment

from .fingerprints import fingerprint as fingerprint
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
