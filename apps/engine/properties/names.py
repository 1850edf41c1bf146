from typing import Literal, get_args

from apps.engine.text import Text

FluidName = Literal[
    "water", "R134a", "R1234yf", "R1234ze(E)", "R22", "R32", "R404A", "R407C", "R410A", "R290", "R600a", "R717", "R744"
]

FLUIDS: dict[str, Text] = {name: Text.same(name) for name in get_args(FluidName)} | {
    "water": Text("Water and steam"),
    "R290": Text("R290 (propane)"),
    "R600a": Text("R600a (isobutane)"),
    "R717": Text("R717 (ammonia)"),
    "R744": Text("R744 (carbon dioxide)"),
}
