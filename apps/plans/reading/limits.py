"""How large a plan may be, and what to send in place of one that cannot be read."""

from apps.engine.inputs import InputError, refusal
from apps.engine.text import Text

MAX_BYTES = 50 * 2**20
MAX_ENTITIES = 500_000
"""With every block counted as often as it is placed."""
MAX_NESTING = 32
MAX_MEGAPIXELS = {"png": 150, "jpeg": 150, "webp": 40}
"""An A0 scan at 300 dpi has 139. WebP takes four times the memory to decode."""
MAX_SECONDS, MAX_MEGABYTES = 180, 2000
MAX_TEXTS, MAX_LAYERS, MAX_SNAPS = 2000, 2000, 40_000
PICTURE_PIXELS = 4096

ONE_FLOOR = Text("Send one floor alone, or a PDF of it.")
TOO_LARGE = Text("The file is larger than {limit} MB. Send one floor alone, or a PDF of it.")
UNKNOWN = Text("This is not a plan that Aerio can read. Send a DXF, DWG, PDF, PNG, JPEG or WebP file.")
DAMAGED = Text("The {format} file is damaged or cut short. Ask for it again, or send the plan in another format.")
TOO_MANY = Text("The drawing has more than {limit} objects. Send one floor alone, or a PDF of it.")
EMPTY = Text("The drawing is empty. Send the file that has the plan itself, or a PDF of it.")
EMPTY_CHOICE = Text("Nothing is drawn in that region on those layers. Choose others.")


def damaged(kind: str) -> InputError:
    return refusal("damaged", DAMAGED.format(format=kind.upper()))


def too_many() -> InputError:
    return refusal("too-large", TOO_MANY.format(limit=MAX_ENTITIES))
