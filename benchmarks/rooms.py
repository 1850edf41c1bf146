"""Choosing a chimney's bore against checking one, and a large network with rooms against the same with none."""

from copy import deepcopy
from functools import partial

from apps.engine import calculate, parse_study
from apps.engine.flues.chimney import STANDARD_BORES_MM, smallest_bore_mm, solve
from apps.engine.installation.flues import chimney_of
from apps.engine.typical_jobs import job_example

from .networks import level_sized_study
from .timing import against, cpu_seconds, print_table


def main() -> None:
    chimney = chimney_of(parse_study(job_example("boiler-room")).networks[0].appliances[0])
    assert chimney
    one = cpu_seconds(lambda: solve(chimney, [chimney.chimney.bore_mm]).ok, 30)
    every = cpu_seconds(lambda: smallest_bore_mm(solve(chimney, STANDARD_BORES_MM)), 30)
    row = (f"{one * 1000:.1f} ms", f"{every * 1000:.1f} ms", f"{every / one:.2f}", against(every / one, 3, most=True))
    print_table(("one bore", f"{len(STANDARD_BORES_MM)} bores", "ratio", "target"), [row])

    bare = level_sized_study(10_000, seed=1)
    furnished = deepcopy(bare)
    network, flat = furnished["networks"][0], job_example("flat")["networks"][0]
    network["rooms"] = [flat["rooms"][0] | {"name": f"Room {number}"} for number in range(100)]
    for index, appliance in enumerate(network["appliances"]):
        placement = flat["appliances"][0]["placement"] | {"location": "indoors", "room": f"Room {index % 100}"}
        appliance |= {"kind": "boiler", "flue_type": "C13x", "placement": placement}
    times = [cpu_seconds(partial(calculate, parse_study(each))) for each in (bare, furnished)]
    print_table(
        ("10,000 segments, no rooms", f"{len(network['appliances'])} appliances in 100 rooms", "ratio"),
        [(*(f"{each * 1000:.0f} ms" for each in times), f"{times[1] / times[0]:.1f}")],
    )
