"""Plans of known size, drawn by libraries other than those that read them where there is one."""

import io

import ezdxf
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image, ImageDraw

from apps.editor.edits.plan.commands import SetFloor
from apps.engine.study.floors import Point, Tracing
from apps.engine.typical_jobs import job_example
from apps.plans import acts
from apps.plans.reading import Choice, read_in_process
from apps.plans.scale import Known
from apps.projects.drafts import changing_draft

WIDTH_M, DEPTH_M = 12, 8


def house(space, per_metre=1.0, origin=(0, 0), doors=True, layer="WALLS"):
    """12 × 8 m, in four rooms."""

    def at(x, y):
        return origin[0] + x * per_metre, origin[1] + y * per_metre

    for ends in ((0, 0, 12, 0), (12, 0, 12, 8), (12, 8, 0, 8), (0, 8, 0, 0), (5, 0, 5, 8), (0, 3, 12, 3)):
        space.add_line(at(*ends[:2]), at(*ends[2:]), dxfattribs={"layer": layer})
    for x, y in ((1, 3), (7, 3), (5, 5)) if doors else ():
        space.add_arc(at(x, y), 0.85 * per_metre, 0, 90, dxfattribs={"layer": "DOORS"})


def dxf(draw=house, version="R2010", units=0):
    document = ezdxf.new(version, units=units)
    draw(document.modelspace())
    return written(document)


def written(document):
    stream = io.StringIO()
    document.write(stream)
    return document.encode(stream.getvalue())


def pdf(content, page="/MediaBox[0 0 842 595]", form=""):
    """One page. `form` is the content of a form named F."""
    resources = "/Resources<</XObject<</F 5 0 R>>/Font<</T<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>"
    objects = [
        "<</Type/Catalog/Pages 2 0 R>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R{page}{resources}/Contents 4 0 R>>",
        f"<</Length {len(content)}>>stream\n{content}\nendstream",
        f"<</Subtype/Form/BBox[-999 -999 999 999]/Matrix[2 0 0 2 0 0]/Length {len(form)}>>stream\n{form}\nendstream",
    ]
    text, offsets = "%PDF-1.4\n", []
    for number, each in enumerate(objects, 1):
        offsets.append(len(text))
        text += f"{number} 0 obj\n{each}\nendobj\n"
    table = "".join(f"{offset:010} 00000 n \n" for offset in offsets)
    trailer = f"trailer<</Size 6/Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF"
    return f"{text}xref\n0 6\n0000000000 65535 f \n{table}{trailer}".encode()


def photo(kind="png", size=(300, 200), **options):
    """A frame, with a black square in its top left corner."""
    image = Image.new("RGB", size, "white")
    ImageDraw.Draw(image).rectangle((10, 10, size[0] - 10, size[1] - 10), outline="black", width=2)
    ImageDraw.Draw(image).rectangle((0, 0, 40, 40), fill="black")
    stream = io.BytesIO()
    image.save(stream, kind, **options)
    return stream.getvalue()


def upload(content, name="κάτοψη.dxf"):
    return SimpleUploadedFile(name, content)


def picture_in(project, user, content, name="κάτοψη.dxf", choice=None):
    """As an upload and its job would leave it."""
    choice = choice or Choice()
    return acts.keep_picture(
        acts.add_file(user, project, upload(content, name)), choice, read_in_process(content, choice)
    )


def on_a_plan(project, user, name="κάτοψη.png"):
    """Puts the first network on a ground floor whose plan is 30 × 20 m. Gives the picture."""
    picture = picture_in(project, user, photo(), name)
    acts.change_floors(user, project, [SetFloor(floor="ground", name="Ισόγειο", level="0", height="2,8")])
    acts.use_picture(user, picture, ["ground"], Known((0, 0, 300, 0), 30), Known((0, 0, 0, 200), 20))
    with changing_draft(user, project) as study:
        study["networks"][0]["tracing"] = Tracing(Point(2, 2, 1)).to_dict()
    return picture


def flat():
    """The flat of the five jobs, on four floors with no plans: its meter is in the yard, at (1, 3)."""
    study = job_example("flat")
    study["floors"] = [{"id": f"f{at}", "name": f"Όροφος {at}", "level_m": 3 * at, "height_m": 2.8} for at in range(4)]
    study["networks"][0]["tracing"] = {"meter": {"x_m": 1, "y_m": 3, "z_m": 1}}
    return study
