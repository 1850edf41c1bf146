from tests.access.rows import ENGINEER, FIRM, FIRMS, OTHER_FIRM, OWNER, WRITERS, api, get, post

KEEPERS = OWNER | ENGINEER

ROWS = [
    get("projects:copy", FIRM, "draft"),
    # A copy changes nothing in its original, so an archived project can be copied too.
    post("projects:copy", WRITERS, "archived", {"name": "Αντίγραφο"}),
    api("POST", "project-copy", 201, WRITERS, "archived"),
    get("installation:open", FIRM, "draft"),
    post("installation:open", WRITERS, "draft", lambda world: {"version": world.draft.draft.version}),
    post("installation:keep-standard", KEEPERS, "draft"),
    api("POST", "project-keep-standard", 200, KEEPERS, "draft"),
    get("installation:standard", FIRMS),
    post("installation:standard", KEEPERS | OTHER_FIRM, body={"forget": "boiler"}),
    api("GET", "standard", 200, FIRMS),
    api("PATCH", "standard", 200, KEEPERS | OTHER_FIRM, body={"facts": {"earthed": True}}),
]
