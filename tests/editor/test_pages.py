import json
from datetime import timedelta

import pytest
from django.utils import timezone

from apps.editor import acts
from apps.editor.jobs import drop_old_receipts
from apps.editor.models import ListedAppliance, Receipt
from apps.projects.acts import create_project, set_archived
from apps.projects.models import Draft
from tests.people import api_client, page_client

BOILER = {"name": "Δοκιμή <b>24</b>", "kind": "boiler", "power_kw": "24", "flow_m3h": "2,7", "flue_type": "C12x"}


def draft(project):
    return Draft.objects.get(project=project)


def url(project, network=""):
    return f"/projects/{project.pk}/networks/edits/?network={network}"


def typing(project, field, text, network=0, row=0):
    owner = draft(project).document["networks"][network]
    return {"do": "type", "network": owner["id"], "row": owner["segments"][row]["id"], "field": field, "text": text}


def send(user, project, *edits, **more):
    body = json.dumps({"version": draft(project).version, "edits": edits} | more)
    return page_client(user).post(url(project), body, "application/json", headers={"Accept": "application/json"})


def test_an_unfinished_network_is_saved_says_what_it_lacks_and_hides_no_other(engineer, project):
    view = send(engineer, project, typing(project, "length_m", ""), typing(project, "fittings", "ταυ", row=1)).json()[
        "view"
    ]
    assert [remark["message"] for remark in view["remarks"]] == [
        "Τμήμα 1-2, Μήκος: Χρειάζεται τιμή.",
        "Τμήμα 2-3, Εξαρτήματα: Το «ταυ» δεν αναγνωρίζεται. "
        "Επιλέξτε από: ταυ διέλευσης, ταυ κλάδου, ταυ καθαρισμού, ταυ αντιρροής.",
    ]
    assert "length_m" not in draft(project).document["networks"][0]["segments"][0]
    assert [each["verdict"]["state"] for each in view["networks"]] == ["unfinished", *["incomplete"] * 5]
    assert view["networks"][-1]["detail"] == "0,79 mbar"
    assert "".join(view["network"]["drawing"]["parts"]).count('class="segment') == 3


def test_a_mistyped_route_is_named_beside_the_length_that_it_leaves_out(engineer, project):
    send(engineer, project, typing(project, "route", "1 πάνω"))
    remarks = send(engineer, project, typing(project, "route", "1 πάνο")).json()["view"]["remarks"]
    assert [each["field"] for each in remarks] == ["length_m", "route"]


def test_a_branch_typed_with_no_tee_is_marked(engineer, project):
    edit = typing(project, "fittings", "γωνία", network=1, row=1)
    send(engineer, project, edit)
    rows = page_client(engineer).get(url(project, edit["network"])).json()["view"]["network"]["segments"]
    assert [row["marks"].get("fittings") for row in rows] == [None, "overruled", None, None, None]


def test_a_setting_of_the_study_reaches_every_networks_verdict(engineer, project):
    page_client(engineer).get(url(project))
    view = send(engineer, project, {"do": "type", "field": "fitting_zeta.cone-valve", "text": "90"}).json()["view"]
    assert {each["verdict"]["state"] for each in view["networks"]} == {"fail"}


def test_a_gas_composition_is_checked_as_a_whole(engineer, project):
    view = send(engineer, project, {"do": "type", "field": "gas.composition.methane", "text": "90"}).json()["view"]
    assert [(each["table"], each["field"]) for each in view["remarks"]] == [("study", "gas.composition")]
    view = send(engineer, project, {"do": "type", "field": "gas.composition.ethane", "text": "10"}).json()["view"]
    assert view["network"]["limits"]["state"] == "pass"


def test_a_field_with_no_cell_can_be_taken_out(engineer, sample):
    sample["networks"][0]["segments"][0]["lenght"] = 3
    project = create_project(engineer, sample)
    (remark,) = page_client(engineer).get(url(project)).json()["view"]["remarks"]
    assert send(engineer, project, remark["fix"]).json()["view"]["network"]["limits"]["state"] == "pass"


@pytest.mark.parametrize("junk", [None, True, -1, 10**30, 1e308, "x", [], [[1]], {}, {"a": {"b": 1}}])
def test_a_draft_of_any_values_opens(engineer, junk):
    segment = dict.fromkeys(["length_m", "rise_m", "pipe", "size", "fittings", "route", "laying", "bore_mm"], junk)
    appliance = dict.fromkeys(["kind", "flow_m3h", "power_kw", "flue_type", "placement"], junk)
    network = dict.fromkeys(["name", "copies", "properties", "budget", "installation", "stray"], junk)
    segments = [segment | {"from": "1", "to": "2"}, {"from": junk, "to": junk, "fittings": {"elbow": junk}}]
    network |= {"meter_node": "1", "segments": segments, "appliances": [appliance | {"node": "2"}]}
    project = create_project(engineer, {"networks": [network], "gas": junk, "fitting_zeta": junk})
    assert page_client(engineer).get(f"/projects/{project.pk}/networks/").status_code == 200
    assert send(engineer, project, typing(project, "route", "2 up")).json()["view"]["verdict"]["state"] == "unfinished"


@pytest.mark.postgres
def test_a_batch_sent_again_is_made_once(engineer, project):
    split = {"do": "split", "new": "far"} | {key: typing(project, "", "")[key] for key in ("network", "row")}
    version = draft(project).version
    first, second = (send(engineer, project, split, key="once", version=version).json() for _ in range(2))
    assert first == second
    assert draft(project).version == version + 1
    drop_old_receipts()
    assert Receipt.objects.update(created_at=timezone.now() - timedelta(days=31)) == 1
    drop_old_receipts()
    assert not Receipt.objects.exists()


@pytest.mark.parametrize(
    ("edit", "status", "cause"),
    [
        ({"do": "explode"}, 400, "explode"),
        ({"do": "type", "field": "simultaneyti", "text": ""}, 400, "simultaneity"),
        ({"do": "type", "field": "note", "text": "\x00"}, 400, "χαρακτήρα ελέγχου"),
        ({"do": "type", "field": "note", "text": "\ud800"}, 400, "δεν διαβάζεται"),
        ({"do": "restore", "changes": [{"at": ["rules"], "was": "gr-2003", "now": float("nan")}]}, 400, "nan"),
        ({"do": "restore", "changes": [{"at": ["networks", "x"], "now": {"segments": [{}, 1]}}]}, 400, "αντικείμενο"),
        ({"do": "remove-network", "network": "gone"}, 409, "διαγραφεί"),
    ],
)
def test_a_bad_edit_names_its_cause_and_undoes_its_batch(engineer, project, edit, status, cause):
    before = draft(project).document
    response = send(engineer, project, typing(project, "length_m", "7"), edit)
    assert (response.status_code, draft(project).document) == (status, before)
    assert cause in response.json()["detail"]


def test_only_the_firms_engineers_and_installers_edit(project, engineer, owner, outsider, reviewer):
    edit, page = typing(project, "length_m", "7"), f"/projects/{project.pk}/networks/"
    for stranger in (outsider, reviewer):
        assert page_client(stranger).get(page).status_code == 404
        assert page_client(stranger).get(url(project)).status_code == 404
        assert send(stranger, project, edit).status_code == 404
        assert api_client(stranger).post(f"/api/projects/{project.pk}/edits/", {}).status_code == 404
    assert page_client(owner).get(page).context["setup"]["readOnly"]
    assert send(owner, project, edit).status_code == 403
    set_archived(engineer, project, True)
    assert send(engineer, project, edit).status_code == 409
    assert draft(project).document["networks"][0]["segments"][0]["length_m"] == 0.1


def test_the_api_edits_and_undoes(engineer, project):
    api, route, before = api_client(engineer), f"/api/projects/{project.pk}/edits/", draft(project)
    edited = api.post(route, {"version": before.version, "edits": [typing(project, "length_m", "-1")]}).json()
    assert "cannot be negative" in edited["networks"][0]["faults"][0]["message"]
    assert edited["networks"][-1]["result"]["worst_dp_mbar"] == pytest.approx(0.792, abs=5e-4)
    stale = api.post(route, {"version": before.version, "edits": [typing(project, "length_m", "3")]})
    assert (stale.status_code, stale.json()["code"]) == (409, "conflict")
    api.post(route, {"version": edited["version"], "edits": [{"do": "restore", "changes": edited["undo"]}]})
    assert draft(project).document == before.document


def test_the_firms_appliances_are_offered_to_it_alone(engineer, outsider, reviewer, project):
    client = page_client(engineer)
    assert (
        "Δώστε την τιμή σύνδεσης ή την ισχύ"
        in client.post("/settings/appliances/", {"name": "Α", "kind": "boiler"}).text
    )
    assert "Δοκιμή &lt;b&gt;24" in client.post("/settings/appliances/", BOILER, follow=True).text
    offered = client.get(f"/projects/{project.pk}/networks/").context["setup"]["options"]["kind"][0]
    assert offered["cells"] == BOILER | {"kind": "Λέβητας", "min_mbar": "", "max_mbar": ""}

    listed = ListedAppliance.objects.get()
    assert api_client(outsider).get("/api/appliances/").json()["results"] == []
    assert api_client(outsider).delete(f"/api/appliances/{listed.pk}/").status_code == 404
    assert page_client(outsider).post(f"/settings/appliances/{listed.pk}/remove/").status_code == 404
    assert api_client(reviewer).post("/api/appliances/", BOILER | {"flow_m3h": 2}).status_code == 403
    assert api_client(engineer).post("/api/appliances/", BOILER | {"flow_m3h": 3}).json()["id"] == str(listed.pk)
    assert api_client(engineer).delete(f"/api/appliances/{listed.pk}/").status_code == 204
    client.post(f"/settings/appliances/{acts.list_appliance(engineer, BOILER).pk}/remove/")
    assert not ListedAppliance.objects.exists()
