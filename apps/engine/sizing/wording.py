from apps.engine.text import Text

TOO_MANY = Text("It has {count} segments; automatic sizing takes at most {limit} in a network.")
TOO_HARD = Text(
    "Proving the cheapest sizing would take more time or memory than allowed, so none is proposed. "
    "Lock some sizes, set a smallest size, or size fewer networks at once."
)
LOCKED_WITHOUT_SIZE = Text("The segment is locked, but has no size. Choose one, or unlock it.")

NO_PRICE = Text("No size that segment {where} may take has a price.")
AS_LOCKED = Text("locked at {size}")
AT_BEST = Text("even at {size}")
VELOCITY = Text("In segment {where}, {size}, the velocity is {value:.2f} m/s; the limit is {limit} m/s.")
RISER = Text("In the riser {where}, {size}, the drop is {value:.3f} mbar; {limit} mbar is allowed.")
LOCKED_AT = Text("is locked at {size}")
AT_MOST = Text("can be {size} at most")
ORDER = Text(
    "Segment {lower} needs at least {needed}, but {where}, which feeds it, {bound}. "
    "No segment may be larger than the one that feeds it, unless both are locked."
)
IN_ALL = Text("in all")
IN_MAINS = Text("in the mains")
IN_BRANCH = Text("in the branch")
PATH = Text(
    "On the path {nodes}, the least drop that can be reached {part} is {value:.3f} mbar; "
    "{limit} mbar is allowed.{locks}"
)
PATH_TO_MINIMUM = Text(
    "On the path {nodes}, the least drop that can be reached is {value:.3f} mbar; "
    "the minimum pressure at its end leaves {limit:.3f} mbar.{locks}"
)
LOCKS = Text(" Locked on this path: {names}.")
CONFLICT = Text("Each pressure limit can be kept by itself, but no sizing keeps them all.")

LESS_MARGIN = Text("Ask for a smaller margin, or none.")
NO_SMALLEST = Text("Lower the smallest size.")
UNLOCK = Text("Unlock the locked segments.")
PRICE_MORE = Text("Give a price for the sizes that have none.")
REPLACE_EXISTING = Text("Replace the existing pipework with new pipe.")
TOTAL_BUDGET = Text("Choose the total budget, if the main is short; the report will say so.")
RAISE_OUTLET = Text("Raise the regulator's outlet pressure.")
TOGETHER = Text("All of these together: {remedies}")
REDESIGN = Text(
    "Pipe sizes alone cannot fix this. Shorten the route, divide the load among more meters, "
    "or ask the utility about a higher supply pressure."
)
DEVICE_RESIZED = Text(
    "Segment {where} changes size, but its devices keep their model and loss. Check that they still fit."
)
