import json
from argparse import ArgumentParser
from io import BytesIO
from typing import Any

from apps.engine.inputs import refusal
from apps.engine.text import LANGUAGES, Text
from apps.plans.reading import Choice, Reading, read_plan
from apps.plans.reading.limits import MAX_BYTES
from apps.plans.reading.regions import with_margin
from apps.web.commands import FileCommand, read_file, write_file

NO_SUCH_REGION = Text("The file has no region {number}: it has {count}.")
REGION = Text("Region {number}: {width:.6g} × {height:.6g} units, from ({x:.9g}; {y:.9g})")
LAYERS = Text("Layers: {names}")


class Command(FileCommand):
    help = "Read a floor plan (DXF, DWG, PDF, PNG, JPEG or WebP), and say what is in it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE")
        parser.add_argument("--json", action="store_true", help="print the unit, layers, texts and regions as JSON")
        parser.add_argument("-o", "--output", metavar="OUT.png", help="write the grey picture")
        parser.add_argument("--page", type=int, default=1, help="of a PDF, from 1")
        parser.add_argument("--region", type=int, metavar="N", help="draw only this region, from 1")
        parser.add_argument("--turn", type=int, default=0, metavar="DEGREES", help="anticlockwise")
        parser.add_argument("--layer", action="append", metavar="NAME", help="draw only these, hidden or not")
        parser.add_argument("--lang", choices=LANGUAGES, default="en")

    def run(self, **options: Any) -> int:
        content, language = read_file(options["file"], MAX_BYTES), options["lang"]
        page, turn, layers = options["page"], options["turn"] % 360, options["layer"] and tuple(options["layer"])
        reading = read_plan(content, Choice(page, None, turn, layers))
        if (number := options["region"]) is not None:
            if not 1 <= number <= len(reading.regions):
                raise refusal("no-such-region", NO_SUCH_REGION.format(number=number, count=len(reading.regions)))
            reading = read_plan(content, Choice(page, with_margin(reading.regions[number - 1]), turn, layers))
        if options["output"]:
            write_file(options["output"], _as_png(reading))
        if options["json"]:
            self.stdout.write(json.dumps(reading.found(language), ensure_ascii=False, indent=1))
        else:
            self.stdout.write("\n".join(line[language] for line in _summary(reading)))
        return 0


def _summary(reading: Reading) -> list[Text]:
    regions = [REGION.format(number=at, **region._asdict()) for at, region in enumerate(reading.regions, 1)]
    layers = [LAYERS.format(names=", ".join(layer.name for layer in reading.layers))] if reading.layers else []
    return [reading.unit_reason, *regions, *layers, *reading.notes]


def _as_png(reading: Reading) -> bytes:
    if reading.content_type == "image/png":
        return reading.picture
    from PIL import Image

    written = BytesIO()
    Image.open(BytesIO(reading.picture)).save(written, "png")
    return written.getvalue()
