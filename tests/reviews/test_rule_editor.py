"""The editor's pages, the starter, files, and a firm's own rule sets."""

import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html

from apps.engine.rules import BASELINE, GR_2003, parse_rule_set, regulation_of
from apps.engine.rules.additions import ADDITIONS
from apps.engine.rules.starter import starter
from apps.projects.acts import create_project
from apps.projects.drafts import result_of
from apps.projects.rules import current_rules
from apps.reviews import rule_sets
from apps.reviews.models import RulesDraft
from apps.reviews.rule_changes import rule_changes
from tests.people import api_client, page_client
from tests.rule_files import everything, rule_file

DRAFT = "/settings/rules/draft/"


@pytest.fixture
def client(utility_admin):
    return page_client(utility_admin)


@pytest.fixture
def full(utility_admin):
    rules = parse_rule_set(everything())
    rule_sets.import_rules(utility_admin, rules)
    return rules


def saved():
    return parse_rule_set(RulesDraft.objects.get().content)


def send(client, path, **changes):
    """Posts the page's form as a browser would, with these fields changed."""
    (form,) = html.fromstring(client.get(path).text).xpath("//form[@data-unsaved]")
    fields = {}
    for name, value in form.form_values():
        fields.setdefault(name, []).append(value)
    return client.post(path, fields | changes)


def test_every_page_saves_what_it_shows_unchanged(client, full):
    paths = [
        DRAFT,
        f"{DRAFT}?q=e",  # Nearly every figure.
        f"{DRAFT}?subject=procedures",
        *(f"{DRAFT}tables/{name}/" for name in full.tables),
        *(f"{DRAFT}added/{part}/?code={code}" for part in ADDITIONS for code in getattr(full, part)),
    ]
    for path in paths:
        assert (path, send(client, path).status_code, saved()) == (path, 302, full)


def test_a_search_finds_a_rule_without_accents_and_an_addition(client, full):
    assert "figures_limit.velocity_value" in (page := client.get(DRAFT, {"q": "ΤΑΧΥΤΗΤΑ"}).text)
    assert "figures_gas.density_value" not in page
    assert "added/fittings/?code=swivel" in client.get(DRAFT, {"q": "στροφεας"}).text


def test_a_tables_fault_stands_by_its_field_and_its_rows_move(client, full):
    path = f"{DRAFT}tables/drop-total/"
    refused = send(client, path, rows_0_remove="on", rows_3_value="500").text
    assert ('id="rows_3_value-error"' in refused, 'value="500"' in refused, saved()) == (True, True, full)
    assert 'id="rows_0_when_supply_mbar_high-error"' in send(client, path, rows_0_when_supply_mbar_high="λ").text

    send(client, path, rows_2_value="1,5", up="2")
    assert [row.value for row in saved().tables["drop-total"].rows] == [2, 1.5, 0]
    assert re.search("γραμμή 3: ", client.get(path).text)
    send(client, path, remove="")
    assert "drop-total" not in saved().tables


def test_an_appliance_is_forbidden_in_a_room_by_one_more_row(client, full):
    key = next(
        key for key, each in BASELINE.items() if each.yes_no and each.table and "room_use" in each.table.conditions
    )
    path, at = f"{DRAFT}tables/{key}/", len(BASELINE[key].table.rows)
    row = {f"rows_{at}_when_room_use": "kitchen", f"rows_{at}_when_flue_type": "B", f"rows_{at}_value": "0"}
    assert 'id="source-error"' in send(client, path, **row).text
    send(client, path, source="Οδηγία", **row)
    assert [saved().limit(key, {"room_use": "kitchen", "flue_type": each}).value for each in ("B11", "C13")] == [0, 1]


def test_an_addition_that_a_table_names_stays_and_a_code_is_not_taken_twice(client, full):
    assert "«flexi»" in send(client, f"{DRAFT}added/materials/?code=flexi", remove="").text
    assert 'id="code-error"' in send(client, f"{DRAFT}added/attachments/", code="plan", name="Άλλο").text
    assert saved() == full


def test_a_changed_value_gains_no_standing_and_can_go_back(client, utility_admin):
    rule_sets.copy_rules(utility_admin, None)
    path, field = f"{DRAFT}?q=roughness", "figures_roughness.steel-medium_"
    assert f'id="{field}source-error"' in send(client, path, **{f"{field}value": "0,5"}).text
    send(client, path, **{f"{field}value": "0,5", "common_source": "Οδηγία"})
    assert saved().figure("roughness.steel-medium")[::2] == (0.5, "second-hand", ())
    send(client, path, **{f"{field}value": "", f"{field}source": ""})
    assert not list(rule_changes(GR_2003, saved()))


def test_the_changes_cover_every_part(full):
    labels = " ".join(each.label.en for each in rule_changes(GR_2003, full))
    parts = [each.title.en for each in ADDITIONS.values()]
    assert not [word for word in (*parts, "Title", "Citation", "(table)", "ζ", "Pressure tests") if word not in labels]


def test_the_starter_is_published_only_once_each_value_was_checked(client, utility_admin, utility):
    api = api_client(utility_admin)
    api.post("/api/rule-sets/draft/", {"starter": "gr-2012"})
    begun = saved()
    assert [begun.limit("limit.drop-total", {"supply_mbar": each}).value for each in (20, 50, 600)] == [2, None, 30]
    assert (begun["retest_months"], "2012" in regulation_of(begun).en) == (48, False)
    assert api.post("/api/rule-sets/draft/publish/", {"version": 1}).json()["faults"][0]["code"] == "to-check"

    changes = {"figures_gas.density_check": "text", "figures_gas.buoyancy_value": "0,05"}
    send(client, f"{DRAFT}?subject=gas", **changes)
    assert set(begun.to_check) - set(saved().to_check) == {"gas.density", "gas.buoyancy"}
    for figure in map(saved().figure, ("gas.density", "gas.buoyancy")):
        assert (figure.source.el, figure.standing) == (starter().citation, "confirmed")
    send(client, f"{DRAFT}?q=e", **{f"figures_{key}_check": "silent" for key in begun.to_check})
    assert api.post("/api/rule-sets/draft/publish/", {"version": RulesDraft.objects.get().version}).status_code == 201
    rules = current_rules(utility.pk)
    assert "976/2012" in regulation_of(rules).en
    assert rules.figure("limit.velocity").standing == BASELINE["limit.velocity"].standing


def test_an_example_that_does_not_hold_stops_publishing(client, full, flat_study):
    upload = SimpleUploadedFile("flat.json", json.dumps(flat_study).encode())
    client.post(f"{DRAFT}examples/", {"version": 1, "name": "Διαμέρισμα", "verdict": "pass", "file": upload})
    assert client.post(f"{DRAFT}publish/", {"version": 2}).status_code == 400
    client.post(f"{DRAFT}examples/", {"version": 2, "remove": "0"})
    assert "Στροφέας" in client.post(f"{DRAFT}publish/", {"version": 3}, follow=True).text


def test_a_firm_imports_an_exported_rule_set_for_projects_with_no_utility(
    client, utility_admin, owner, engineer, outsider, utility, flat_study
):
    rule_sets.import_rules(utility_admin, parse_rule_set(rule_file({"velocity": [{"value": 0.5}]})))
    workbook, page, confirm = client.get(f"{DRAFT}file.xlsx").content, page_client(owner), ""
    for _step in ("preview", "import"):
        answer = page.post(
            "/settings/rules/import/", {"file": SimpleUploadedFile("r.xlsx", workbook), "confirm": confirm}
        )
        confirm = answer.context["form"].digest if answer.status_code == 200 else ""
    own = rule_sets.publish_rules(owner, 1)

    project = create_project(engineer, flat_study)
    path, api = f"/api/projects/{project.pk}/", api_client(engineer)
    verdicts = []
    for change in ({}, {"own_rules": own.pk}, {"utility": utility.pk}):
        api.patch(path, change)
        project.refresh_from_db()
        verdicts.append(result_of(project).hydraulics_ok)
    assert verdicts == [True, False, True]
    assert api_client(outsider).post("/api/projects/", {"own_rules": own.pk}).status_code == 400
