"""What a chimney's figures do not show. The calculator and the study both say it."""

import math
from collections.abc import Callable, Iterator

from msgspec.structs import replace

from apps.engine.study.chimney import Chimney, Duct
from apps.engine.text import Text

from .chimney import WALL_DOUBT_K, Solution, check_chimney

NOT_CONVERGED = Text("The chimney calculation did not converge, so it gives no verdict.")
OUT_OF_RANGE = Text(
    "The duct is too rough for the method, which holds while its friction is under three times a smooth wall's."
)
CLOSE_WALL = Text(
    "The chimney's wall is less than 3 K above its limit. This method ran up to 1.7 K warmer than a reference program."
)
UNVERIFIED = Text(
    "We have no outside example of a chimney with a fan or a concentric flue to check this result against."
)
MILD = Text("The chimney is worked out with a safety factor under 1.5, or under 4 Pa for the air supply.")
SMOOTH = Text("The chimney is worked out with a roughness under 1 mm, or with no loss at any bend or cap.")
INSULATED = Text("A duct has more thermal resistance than mineral wool of its thickness could give.")
WARM = Text("The chimney is worked out for a room above 25 °C, or for flue gas above 300 °C.")
DILUTED = Text("One load has less than a third of another's CO₂, which lowers its dew point.")
ONLY_IF_FAVOURABLE = Text(
    "The chimney passes only on values that are more favourable than usual. Its warnings name them."
)
ESTIMATED = Text("A load of the chimney is estimated. Use the maker's figures where there are any.")
FALLING = Text(
    "A duct runs downward. It can hold condensate, and spill on a cold start, which the method does not check."
)

_BEST_WOOL_W_MK = 0.03
_ROUND_BEND_ZETA = 0.3


def doubts(solution: Solution, *, concentric: bool = False) -> Iterator[tuple[str, Text]]:
    """Of a solution for one bore."""
    given, margin = solution.given, (solution.wall_c - solution.least_wall_c).min()
    if 0 <= margin < WALL_DOUBT_K:
        yield "close-wall", CLOSE_WALL
    if given.fan_pa or concentric:
        yield "unverified", UNVERIFIED
    yield from ((code, words) for code, words, make_usual in _FAVOURABLE if make_usual(given) != given)
    if min(given.connector.rise_m, given.chimney.rise_m) < 0:
        yield "falling", FALLING
    if solution.loads != given.loads:
        yield "estimated-load", ESTIMATED


def passes_only_if_favourable(solution: Solution) -> bool:
    """Whether it fails once each value that is more favourable than a real chimney's gives way to a likely one."""
    given = solution.given
    for _, _, make_usual in _FAVOURABLE:
        given = make_usual(given)
    return bool(solution.ok.all() and not check_chimney(given).ok.all())


def _usual_margins(given: Chimney) -> Chimney:
    loads = tuple(replace(load, air_supply_pa=max(load.air_supply_pa, 4.0)) for load in given.loads)
    return replace(given, safety_factor=max(given.safety_factor, 1.5), loads=loads)


def _usual_losses(given: Chimney) -> Chimney:
    if not (given.connector.zeta or given.chimney.zeta):
        given = replace(given, connector=replace(given.connector, zeta=_ROUND_BEND_ZETA))
    return _in_both_ducts(given, lambda duct: replace(duct, roughness_mm=max(duct.roughness_mm, 1.0)))


def _usual_walls(given: Chimney) -> Chimney:
    def bounded(duct: Duct) -> Duct:
        # A cylinder's resistance, referred to its inner surface: R = D ln(D_outer / D) / (2 λ).
        most = duct.bore_mm / 1000 * math.log(duct.outer_mm / duct.bore_mm) / (2 * _BEST_WOOL_W_MK)
        return replace(duct, wall_m2k_w=min(duct.wall_m2k_w, most))

    return _in_both_ducts(given, bounded)


def _usual_temperatures(given: Chimney) -> Chimney:
    loads = tuple(replace(load, temperature_c=min(load.temperature_c, 300.0)) for load in given.loads)
    return replace(given, room_c=min(given.room_c, 25.0), loads=loads)


def _usual_co2(given: Chimney) -> Chimney:
    """Behind a draught diverter, a third of the power gives a third of the CO₂. Less is taken for a slip."""
    most = max(load.co2_percent for load in given.loads)
    loads = (load if load.co2_percent >= most / 3 else replace(load, co2_percent=most) for load in given.loads)
    return replace(given, loads=tuple(loads))


def _in_both_ducts(given: Chimney, change: Callable[[Duct], Duct]) -> Chimney:
    return replace(given, connector=change(given.connector), chimney=change(given.chimney))


_FAVOURABLE = (
    ("mild-assumptions", MILD, _usual_margins),
    ("smooth-ducts", SMOOTH, _usual_losses),
    ("insulation", INSULATED, _usual_walls),
    ("warm", WARM, _usual_temperatures),
    ("diluted", DILUTED, _usual_co2),
)
