"""The firm's catalogue, and what a rule set adds, from the editor to the quote."""

import html
import io
from datetime import date
from decimal import Decimal

import openpyxl
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.drawing import study_svg
from apps.editor.listings import APPLIANCES, DEVICES, add_entry
from apps.editor.models import ListedAppliance, ListedDevice
from apps.engine.rules import parse_rule_set
from apps.projects.acts import create_project
from apps.projects.drafts import result_of, study_of
from apps.projects.models import Project
from apps.projects.report.chapters import Report, chapters
from apps.quotes.offers import Costing
from apps.reviews.rule_sets import import_rules, publish_rules
from apps.reviews.unusual import remarks_on
from apps.sheets.studies import read_study, write_study
from tests.editor.test_pages import draft, send, typing
from tests.engine.studies import appliance, segment, study
from tests.people import api_client, page_client
from tests.rule_files import rule_file

SHEET = """Κατάλογος προμηθευτή

Μοντέλο;Κατηγορία;Ισχύς (kW);Τύπος απαγωγής;Τιμή μονάδας;Απόθεμα
=Άλφα 24;επίτοιχος;24;C13;1.150,50;3
Βήτα 180;Λέβητας;180;B23;9400;
"""


def upload(text, **more):
    return {"file": SimpleUploadedFile("list.csv", text.encode("cp1253")), **more}


def test_a_sheet_is_previewed_imported_and_exported(owner):
    client, route = page_client(owner), reverse("editor:import-appliances")
    preview = client.post(route, upload(SHEET))
    assert ("1150,50" in preview.text, "Απόθεμα" in preview.text, ListedAppliance.objects.count()) == (True, True, 0)
    client.post(route, upload(SHEET, confirm=preview.context["form"].digest))
    stored = [("=Άλφα 24", "boiler", 24, "C13", Decimal("1150.50")), ("Βήτα 180", "boiler", 180, "B23", 9400)]
    fields = ("name", "kind", "power_kw", "flue_type", "price")
    assert list(ListedAppliance.objects.values_list(*fields)) == stored
    book = client.get(reverse("editor:export-appliances")).content
    assert {cell.data_type for row in openpyxl.load_workbook(io.BytesIO(book)).active for cell in row} <= {"s", "n"}
    ListedAppliance.objects.all().delete()
    api_client(owner).post("/api/appliances/import/", {"file": SimpleUploadedFile("a.xlsx", book)}, format="multipart")
    assert list(ListedAppliance.objects.values_list(*fields)) == stored


def test_a_faulty_sheet_changes_nothing_and_names_its_cells(owner):
    text = "name;kind;kv;rated_flow_m3h\nA;filter;30;\nB;filter;;10\nA;gauge;;\n"
    answer = api_client(owner).post("/api/devices/import/", upload(text), format="multipart")
    assert (answer.status_code, ListedDevice.objects.count()) == (400, 0)
    assert {(fault["row"], fault["code"]) for fault in answer.json()["faults"]} == {(3, "missing"), (4, "not-unique")}


def test_only_an_owner_changes_a_price(owner, engineer):
    entry = {"name": "R1", "max_flow_m3h": 25, "safety_shut_off": True}
    assert api_client(owner).post("/api/regulators/", entry | {"price": 180}, format="json").json()["price"] == "180.00"
    assert api_client(engineer).post("/api/regulators/", entry | {"price": 1}, format="json").status_code == 400
    page_client(engineer).post("/settings/regulators/", entry | {"max_flow_m3h": "30", "price": "1"})
    (listed,) = api_client(engineer).get("/api/regulators/").json()["results"]
    assert (listed["max_flow_m3h"], listed["safety_shut_off"], listed["price"]) == (30, True, "180.00")


def test_the_editor_offers_a_device_without_its_price(owner, project):
    add_entry(owner, DEVICES, {"name": "Φ1", "kind": "filter", "kv": 30, "price": 77.77})
    page = page_client(owner).get(reverse("editor:study", args=[project.pk]))
    option = page.context["setup"]["options"]["devices:kind"][0]
    assert (option["detail"], option["cells"]["kv"], option["cells"]["max_mbar"]) == ("Φ1 · Kv 30", "30", "")
    assert "77.77" not in page.text


def test_the_quotes_form_takes_parts_models_and_free_lines(owner, engineer):
    add_entry(owner, APPLIANCES, {"name": "Μεγάλος", "kind": "boiler", "power_kw": 180, "price": 9000})
    project = create_project(engineer, study(appliances=[appliance("2", 21, power_kw=180)], network={"copies": 2}))
    client, route = page_client(owner), reverse("quotes:quote", args=[project.pk])
    (part,) = client.get(route).context["form"].parts()
    (fee, _, construction), (model, *_) = part.fees, part.appliances[0][1]
    sent = {fee.name: "300", construction.name: "700", model.name: "Μεγάλος", "line1-description": "<i>Σκαλωσιά"}
    assert list(client.post(route, sent).context["form"].errors) == ["line1-price"]
    page = client.post(route, sent | {"line1-price": "400", "discount_percent": "10"}, follow=True)
    assert all(words in page.text for words in ("18.360,00", "&lt;i&gt;Σκαλωσιά", "Μεγάλος"))
    form = page.context["form"]
    assert (form[model.name].value(), form["line0-price"].value()) == ("Μεγάλος", "400")


def test_a_change_of_material_brings_a_transition_and_takes_it_away(engineer):
    project = create_project(engineer, study([segment("1", "2"), segment("2", "3")], [appliance("3")]))
    for pipe, expected in (("χαλκός", ["transition"]), ("steel-heavy", [])):
        send(engineer, project, typing(project, "pipe", pipe, row=1))
        changed = draft(project).document["networks"][0]["segments"][1]
        assert [each["kind"] for each in changed.get("devices", ())] == expected


def test_what_a_rule_set_adds_works_from_the_editor_to_the_quote(owner, engineer, utility, utility_admin):
    cited, odd = {"source": "made up"}, "<b>{0}\\1 =Σωλήνας"
    sizes = [{"nominal": dn, "outer_mm": dn + 6, "wall_mm": 1} for dn in (20, 25)]
    added = {
        "materials": {
            "flexi": {"name": odd, "roughness_mm": 0.2, "metal": False, "sizes": sizes, "prefix": "<F>", **cited}
        },
        "fittings": {"bend": {"name": "Καμπύλη, 45", "zeta": 0.3, **cited}},
        "kinds": {"kiln": {"name": "<i>Κλίβανος{x}", **cited}},
    }
    publish_rules(utility_admin, import_rules(utility_admin, parse_rule_set(rule_file(**added))).version)
    project = create_project(engineer, study([segment("1", "2", 2)], [appliance("2", 1)]), utility)
    network = draft(project).document["networks"][0]
    kind = {"do": "type", "network": network["id"], "table": "appliances", "row": network["appliances"][0]["id"]}
    edits = [typing(project, "pipe", odd), typing(project, "fittings", "2 bend, γωνία")]
    edits += [kind | {"field": "kind", "text": "<i>Κλίβανος{x}"}]
    edits += [{"do": "type", "field": f, "text": "0,4"} for f in ("pipe_roughness_mm.flexi", "fitting_zeta.bend")]
    view = send(engineer, project, *edits).json()["view"]
    cells = view["network"]["segments"][0]["cells"]
    assert (cells["pipe"], cells["size"], cells["fittings"], cells["zeta_sum"]) == (
        odd,
        "26x1",
        "γωνία, 2× bend",
        "1,5",
    )

    project = Project.objects.get(pk=project.pk)
    made, result = study_of(project), result_of(project)
    assert [read_study(end, write_study(made, end, "el")) for end in (".csv", ".xlsx")] == [made, made]
    assert "&lt;F&gt; 26x1" in study_svg(made, "el")
    written = repr([each.blocks for each in chapters(Report(result, date(2026, 1, 1)), "el")])
    assert [
        words for words in ("<b>{0}", "Κλίβανος{x}", "Καμπύλη, 45", "τραχύτητα 0,4 mm") if words not in written
    ] == []
    assert {"roughness", "zeta"} <= {remark.code for remark in remarks_on(result)}

    prices = f"Είδος;Σωλήνας;Διάμετρος;Τιμή\nΣωλήνας;{odd};Φ26;5\n"
    prices += "Στήριγμα;flexi;26x1;1\nΚαμπύλη, 45;flexi;26;2\nkiln-plain;;;700"
    answer = api_client(owner).post("/api/prices/import/", upload(prices), format="multipart")
    assert answer.status_code == 200, answer.json()
    api_client(owner).put(reverse("api:project-quote", args=[project.pk]), {"one_package": True}, format="json")
    # 2 m of pipe, a support, two bends, an elbow as half a metre, and the kiln.
    assert Costing(project).quote.net.plain == 10 + 1 + 4 + Decimal("2.5") + 700
    client = page_client(owner)
    pages = [reverse(name, args=[project.pk]) for name in ("editor:study", "quotes:materials", "quotes:quote")]
    for route in (*pages, reverse("quotes:prices") + "?table=flexi", reverse("editor:appliances")):
        text = client.get(route).text
        assert (html.escape(odd) in text or "&lt;i&gt;Κλίβανος{x}" in text, "<b>{0}" in text) == (True, False), route
    facts = page_client(engineer).get(reverse("installation:facts", args=[project.pk]), {"network": network["id"]})
    assert "&lt;i&gt;Κλίβανος{x}" in facts.text


def test_a_price_for_a_misspelt_kind_is_refused(engineer, project):
    answer = api_client(engineer).put(f"/api/projects/{project.pk}/quote/", {"plain": {"boiller": 1}}, format="json")
    assert [fault["path"] for fault in answer.json()["faults"]] == [["plain", "boiller"]]


def test_a_listed_regulator_must_lower_the_pressure(engineer):
    entry = {"name": "Made up", "outlet_mbar": 500, "max_inlet_mbar": 500}
    refused = api_client(engineer).post("/api/regulators/", entry, format="json")
    assert (refused.status_code, "outlet_mbar" in refused.text) == (400, True)
    assert api_client(engineer).post("/api/regulators/", entry | {"outlet_mbar": 499}, format="json").status_code == 201
