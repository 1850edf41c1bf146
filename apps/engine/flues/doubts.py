"""What a chimney's figures do not show. The calculator and the study both say it."""

from collections.abc import Iterator

from msgspec.structs import replace

from apps.engine.study.chimney import Chimney
from apps.engine.text import Text

from .chimney import WALL_DOUBT_K, Solution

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
ESTIMATED = Text("A load of the chimney is estimated. Use the maker's figures where there are any.")
FALLING = Text(
    "A duct runs downward. It can hold condensate, and spill on a cold start, which the method does not check."
)

USUAL_SAFETY_FACTOR, LEAST_ROUGHNESS_MM = 1.5, 1.0


def doubts(solution: Solution, *, concentric: bool = False) -> Iterator[tuple[str, Text]]:
    """Of a solution for one bore."""
    given, margin = solution.given, (solution.wall_c - solution.least_wall_c).min()
    if 0 <= margin < WALL_DOUBT_K:
        yield "close-wall", CLOSE_WALL
    if given.fan_pa or concentric:
        yield "unverified", UNVERIFIED
    if given.safety_factor < USUAL_SAFETY_FACTOR or any(load.air_supply_pa < 4 for load in given.loads):
        yield "mild-assumptions", MILD
    ducts = (given.connector, given.chimney)
    if any(duct.roughness_mm < LEAST_ROUGHNESS_MM for duct in ducts) or not any(duct.zeta for duct in ducts):
        yield "smooth-ducts", SMOOTH
    if any(duct.rise_m < 0 for duct in ducts):
        yield "falling", FALLING
    if solution.loads != given.loads:
        yield "estimated-load", ESTIMATED


def with_usual_values(given: Chimney) -> Chimney:
    """No smoother than any material that the method lists, and with its usual safety factor at least."""
    ducts = {"connector": given.connector, "chimney": given.chimney}
    usual = {
        name: replace(each, roughness_mm=max(each.roughness_mm, LEAST_ROUGHNESS_MM)) for name, each in ducts.items()
    }
    return replace(given, safety_factor=max(given.safety_factor, USUAL_SAFETY_FACTOR), **usual)
