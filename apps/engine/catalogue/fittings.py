"""Fittings, in the order of the regulation's Sheet 2."""

from dataclasses import dataclass
from functools import partial

from apps.engine.text import Text


@dataclass(frozen=True)
class FittingType:
    label: Text
    zeta: float
    """Where neither the rule set nor the study gives one."""
    symbol: str = ""
    """On a drawing. Elbows and tees have none: the line itself shows them."""
    valve: bool = False
    in_gr_2003: bool = False
    """Its ζ is among that rule set's hashed figures. That of any other comes from the baseline."""
    spellings: tuple[str, ...] = ()
    """The workshop's words for it. Where one could be several fittings, it goes to the usual one."""


_piece = partial(FittingType, in_gr_2003=True)
_valve = partial(_piece, valve=True)

FITTING_TYPES: dict[str, FittingType] = {
    "reducer": _piece(Text("Reducer"), 0.4, "reducer", spellings=("συστολές",)),
    "floor-bend": _piece(Text("Floor bend"), 0.5),
    "elbow": _piece(Text("Elbow"), 0.7, spellings=("γωνίες", "καμπύλη", "καμπύλες", "elbows", "bend")),
    "tee-through": _piece(Text("Tee, through"), 0.3, spellings=("ταφ διέλευσης",)),
    "tee-branch": _piece(Text("Tee, branch"), 1.3, spellings=("ταφ", "ταφ κλάδου")),
    "tee-cleaning": _piece(Text("Tee, cleaning"), 1.3, "cleaning-tee", spellings=("ταφ καθαρισμού",)),
    "tee-counterflow": _piece(Text("Tee, counterflow"), 1.5, spellings=("ταφ αντιρροής",)),
    "swept-tee-through": _piece(Text("Swept tee, through"), 0.3),
    "swept-tee-branch": _piece(Text("Swept tee, branch"), 0.9),
    "swept-tee-cleaning": _piece(Text("Swept tee, cleaning"), 0.9, "cleaning-tee"),
    "swept-tee-counterflow": _piece(Text("Swept tee, counterflow"), 1.3),
    "cross-through": _piece(Text("Cross, through"), 1.3),
    "cross-branch": _piece(Text("Cross, branch"), 2.0),
    "cross-cleaning-through": _piece(Text("Cleaning cross, through"), 0.5, "cleaning-cross"),
    "cross-cleaning-branch": _piece(Text("Cleaning cross, branch"), 2.0, "cleaning-cross"),
    "meter-connection": _piece(Text("Meter connection"), 2.0),
    "cone-valve": _valve(Text("Cone valve"), 2.0, "cock"),
    "cone-valve-angle": _valve(Text("Cone valve, angle"), 5.0, "cock"),
    "ball-valve": _valve(Text("Ball valve"), 0.5, "ball-valve", spellings=("βάνα", "βάνες", "σφαιρική βάνα")),
    "ball-valve-angle": _valve(Text("Ball valve, angle"), 1.3, "ball-valve"),
    "gate-valve": _valve(Text("Gate valve"), 0.5, "gate-valve"),
    "fire-valve": _valve(Text("Fire valve"), 2.0, "fire-valve"),
}
