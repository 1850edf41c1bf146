"""`size` against `scipy.optimize.milp`, and against itself as the network grows."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import mean
from typing import Any

from apps.engine import Study, parse_study, size
from apps.engine.study.zones import zones_of

from . import milp
from .networks import loaded_chain, random_study, zoned_study
from .timing import against, best_in_turn, cpu_seconds, peak_megabytes, print_table

SEEDS, ZONED_SEEDS, ROUNDS = (1, 2, 3), range(1, 11), 5


def main() -> None:
    headings = ("segments", "zones, mbar", "trees", "size", "milp", "times faster", "each tree", "target", "cost")
    print_table(headings, _against_milp())
    print_table(("work", "measured", "target"), _against_itself())


def _size_and_cost(study: Study) -> float:
    sizing = size(study)
    if not sizing.ok:
        raise RuntimeError("no sizing passes, so there is nothing to time")
    return float(sizing.cost)


def _time_milp(problem: dict[str, Any], answers: list[Any]) -> float:
    start = time.process_time()
    answers.append(milp.solve(problem))
    return time.process_time() - start


def _against_milp() -> Iterator[tuple[Any, ...]]:
    """Some trees take `milp` ten times as long as others, so a row sums several, and gives the range too."""
    from_300 = partial(zoned_study, outlets=(20, 20), supply_mbar=300)
    cases: list[tuple[int, Callable[[int, int], dict[str, Any]], Sequence[int], int]] = [
        (100, random_study, SEEDS, 15),
        (300, random_study, SEEDS, 50),
        (100, zoned_study, ZONED_SEEDS, 40),
        (100, from_300, ZONED_SEEDS, 40),
    ]
    for segments, make, seeds, target in cases:
        studies = [parse_study(make(segments, seed)) for seed in seeds]
        ours, theirs, same = zip(*map(_race, studies), strict=True)
        ratio, ratios = sum(theirs) / sum(ours), [b / a for a, b in zip(ours, theirs, strict=True)]
        yield (
            segments,
            ", ".join(f"{zone.supply_mbar:g}" for zone in zones_of(studies[0].networks[0])),
            len(seeds),
            f"{mean(ours) * 1e3:.1f} ms",
            f"{mean(theirs):.2f} s",
            f"{ratio:.0f}",
            f"{min(ratios):.0f} to {max(ratios):.0f}",
            against(ratio, target),
            "the same" if all(same) else "DIFFERS",
        )


def _race(study: Study) -> tuple[float, float, bool]:
    """The seconds of each, and whether `milp` finished with the same cost."""
    problem, answers = milp.build(study) or {}, list[Any]()
    measures = partial(cpu_seconds, partial(_size_and_cost, study), 10), partial(_time_milp, problem, answers)
    ours, theirs = best_in_turn(measures, ROUNDS)
    return ours, theirs, answers[0].success and math.isclose(answers[0].fun, _size_and_cost(study), rel_tol=1e-9)


def _against_itself() -> Iterator[tuple[str, ...]]:
    small, large = (
        sum(cpu_seconds(partial(_size_and_cost, parse_study(random_study(segments, seed)))) for seed in SEEDS)
        for segments in (100, 1000)
    )
    yield (
        "a random tree of 1,000 against one of 100",
        f"{large / small:.1f} times",
        against(large / small, 15, most=True),
    )
    chains = {"one appliance": random_study(1000, 1, reach=1), "an appliance at every node": loaded_chain(1000, 1)}
    for name, document in chains.items():
        work = partial(_size_and_cost, parse_study(document))
        seconds, memory = cpu_seconds(work, 1), peak_megabytes(work)
        yield f"a chain of 1,000, {name}", f"{memory:.0f} MB, {seconds:.2f} s", against(memory, 300, most=True)
