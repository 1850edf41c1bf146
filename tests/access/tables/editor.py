from django.core.files.uploadedfile import SimpleUploadedFile

from apps.editor.listings import LISTINGS, add_entry
from tests.access.rows import FIRM, FIRMS, MEMBERS, WRITERS, api, get, post
from tests.access.world import PRIVATE

BOILER = {"name": "Λέβητας", "kind": "boiler", "power_kw": 24}


def no_edit(world):
    return {"version": world.draft.draft.version, "edits": []}


ENTRIES = {"appliances": BOILER, "devices": {"name": "Φίλτρο", "kind": "filter"}, "regulators": {"name": "Ρυθμιστής"}}


def rows_of(name):
    def entry(world):
        return add_entry(world.engineer, LISTINGS[name], ENTRIES[name] | {"name": PRIVATE})

    def after_listing(world):
        entry(world)

    def file(world):
        lines = [ENTRIES[name] | {"price": ""}, ENTRIES[name].values()]
        return {"file": SimpleUploadedFile("list.csv", "\n".join(",".join(map(str, each)) for each in lines).encode())}

    return [
        get(f"editor:{name}", FIRMS, body=after_listing),
        post(f"editor:{name}", FIRMS, body=ENTRIES[name]),
        post(f"editor:remove-{name[:-1]}", FIRM, entry),
        get(f"editor:import-{name}", FIRMS),
        post(f"editor:import-{name}", FIRMS, body=file, status=200),
        get(f"editor:export-{name}", FIRMS, body=after_listing),
        api("GET", name, 200, MEMBERS, body=after_listing),
        api("POST", name, 201, FIRMS, body=ENTRIES[name]),
        api("DELETE", name[:-1], 204, FIRM, entry),
        api("POST", f"{name}-import", 200, FIRMS, body=file),
        api("GET", f"{name}-workbook", 200, FIRMS, body=after_listing),
    ]


ROWS = [
    get("editor:study", FIRM, "draft"),
    get("editor:edits", FIRM, "draft"),
    post("editor:edits", WRITERS, "draft", no_edit, status=200, as_json=True),
    api("POST", "project-edits", 200, WRITERS, "draft", no_edit),
    *(row for name in ENTRIES for row in rows_of(name)),
]
