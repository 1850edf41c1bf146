from tests.access.rows import ENGINEER, FIRM, MEMBERS, OTHER_FIRM, OWNER, PUBLIC, WRITERS, api, get, post
from tests.access.world import PRIVATE, SHARED, shop, shop_file

KEEPERS = OWNER | ENGINEER
ANY_WRITER = WRITERS | OTHER_FIRM


def a_property(world):
    return world.draft, world.draft.properties.get()


def consumer(world):
    row = world.draft.properties.get()
    return {f"{row.pk}-name": "Νέο όνομα", f"{row.pk}-consumer": "Καταναλωτής"}


def new_draft(world):
    return {"version": world.draft.draft.version, "study": shop()}


def upload(world):
    return {"file": shop_file()}


def replacement(world):
    return upload(world) | {"version": world.draft.draft.version}


def an_export(world):
    return world.draft, "study.json"


ROWS = [
    get("projects:list", MEMBERS),
    get("projects:list", MEMBERS, body={"q": SHARED.upper()}),
    get("projects:new", MEMBERS),
    post("projects:new", ANY_WRITER, body={"name": "Νέο"}),
    post("projects:sample", ANY_WRITER),
    *(get(f"projects:{name}", FIRM, "draft") for name in ("project", "details", "properties")),
    post("projects:details", WRITERS, "draft", lambda world: {"name": "Νέο", "utility": world.utility.pk}),
    post("projects:properties", WRITERS, "draft", consumer),
    post("projects:delete", KEEPERS, "draft"),
    post("projects:delete", KEEPERS, "withdrawn_project", status=409),
    post("projects:archive", KEEPERS, "approved_project"),
    post("projects:archive", KEEPERS, "waiting_project", status=409),
    post("projects:restore", KEEPERS, "archived"),
    api("POST", "calculate", 200, MEMBERS, body=shop()),
    api("GET", "study-schema", 200, PUBLIC),
    api("GET", "projects", 200, MEMBERS, body={"q": PRIVATE}),
    api("POST", "projects", 201, ANY_WRITER, body={"name": "Νέο"}),
    *(
        api("GET", f"project{part}", 200, FIRM, "draft")
        for part in ("", "-study", "-result", "-timeline", "-properties")
    ),
    api("PATCH", "project", 200, WRITERS, "draft", {"name": "Νέο"}),
    api("DELETE", "project", 204, KEEPERS, "draft"),
    api("POST", "project-archive", 200, KEEPERS, "draft"),
    api("POST", "project-restore", 200, KEEPERS, "archived"),
    api("PUT", "project-study", 200, WRITERS, "draft", new_draft),
    api("PATCH", "project-property", 200, WRITERS, a_property, {"consumer": "Καταναλωτής"}),
    # Import and export
    get("exchange:new", ANY_WRITER),
    post("exchange:new", ANY_WRITER, body=upload, status=200),
    get("exchange:blank", MEMBERS),
    get("exchange:replace", WRITERS, "draft"),
    post("exchange:replace", WRITERS, "draft", replacement, status=200),
    get("exchange:export", FIRM, an_export),
    api("POST", "convert", 200, MEMBERS, body=lambda world: upload(world) | {"to": "study.json"}),
    post("exchange:forget", ANY_WRITER),
    api("GET", "import-answers", 200, ANY_WRITER),
    api("DELETE", "import-answers", 204, ANY_WRITER),
    api("GET", "blank-workbook", 200, MEMBERS),
    api("POST", "projects-import", 201, ANY_WRITER, body=upload),
    api("POST", "project-import", 200, WRITERS, "draft", replacement),
    api("GET", "project-export", 200, FIRM, an_export),
    # The installation's facts and the report
    get("installation:checklist", FIRM, "draft"),
    get("installation:facts", FIRM, "draft"),
    post("installation:facts", WRITERS, "draft", lambda world: {"version": world.draft.draft.version}),
    api("GET", "project-installation", 200, FIRM, "draft"),
    api("PATCH", "project-installation", 200, WRITERS, "draft", {"facts": {"earthed": False}}),
    get("report:page", FIRM, "draft"),
    post("report:page", FIRM, "draft", {"language": "el"}),
    post("report:note", WRITERS, "draft", {"note": "Σημείωση"}),
    api("POST", "project-report", 202, FIRM, "draft"),
]
