import json

import pytest

from apps.editor.display.assessment import assess
from apps.engine.typical_jobs import job_example
from apps.projects.acts import create_project
from apps.projects.drafts import result_of
from apps.projects.installation.answers import Place
from apps.projects.installation.questions import field_name
from tests.engine.flues.test_chimney import FULL, SECOND_STAGE, chimney
from tests.engine.installation.test_rooms import appliance, building, network, room, vent
from tests.people import api_client, page_client
from tests.projects.installation.test_facts import answer, is_asked, stored, url

NET, BOILER, ROOM = Place("n"), Place("n", "b"), Place("n", room="R")


SPECIFIED = {"supports_as_specified": True}


def project_with(engineer, rooms, boiler=None, **more):
    return create_project(
        engineer, building(network(rooms, (boiler or appliance("B23")) | {"id": "b"}, id="n", **more))
    )


def press(user, project, place, part, act, **more):
    return page_client(user).post(url(project, NET), {field_name(place, part): act} | more)


def rooms_of(project):
    project.draft.refresh_from_db()
    return project.draft.document["networks"][0].get("rooms", [])


def test_naming_an_indoor_room_makes_it_and_a_slip_leaves_none_behind(engineer):
    project = project_with(engineer, [], appliance("B23", at=None))
    answer(engineer, project, BOILER, {"location": "indoors", "room": "Boilre room"})
    answer(engineer, project, BOILER, {"room": "Boiler room"})
    assert rooms_of(project) == [{"name": "Boiler room"}]
    answer(engineer, project, BOILER, {"location": "outdoors"})
    assert (rooms_of(project), result_of(project).verdict) == ([], "pass")


def test_only_what_a_rule_needs_is_asked(engineer):
    project = project_with(engineer, [{"name": "R", "use": "utility", "openings": [vent(150)]}])
    facts = ("extractor", "volume_m3", "lockout", "fire_rating_min", "fan_supply")
    page = page_client(engineer).get(url(project, NET))
    assert [fact for fact in facts if is_asked(page, ROOM, fact)] == ["extractor", "lockout"]
    page = answer(engineer, project, ROOM, {"extractor": "false", "openings.0.area_cm2": "149"})
    assert [fact for fact in facts if is_asked(page, ROOM, fact)] == ["extractor", "volume_m3"]


def test_openings_are_added_changed_and_taken_away(engineer):
    project = project_with(engineer, [room(openings=None), room("Hall")])
    answer(engineer, project, ROOM, {"openings.0.area_cm2": "75,5"})
    answer(engineer, project, ROOM, {"openings.1.area_cm2": "150", "openings.0.level": "low"})
    answer(engineer, project, ROOM, {"openings.1.to": "Hall"})
    assert stored(project, ROOM)["openings"] == [vent(75.5, "low"), {"to": "Hall", "area_cm2": 150}]
    assert answer(engineer, project, ROOM, {"openings.1.to": "Attic"}).status_code == 409
    answer(engineer, project, ROOM, {"openings.0.area_cm2": "", "openings.1.area_cm2": ""})
    assert stored(project, ROOM)["openings"] == []
    answer(engineer, project, ROOM, {"openings.none": ""})
    assert "openings" not in stored(project, ROOM)


def test_the_proposed_vent_is_added_once_beside_an_older_one(engineer):
    project = project_with(engineer, [room(openings=None)], appliance("B23", vent_cm2=100))
    for _ in range(2):
        press(engineer, project, ROOM, "room", "add-proposed-vent")
    assert [each["area_cm2"] for each in stored(project, ROOM)["openings"]] == [100, 50]
    assert result_of(project).verdict == "pass"


def test_whatever_names_a_room_follows_it(engineer):
    project = project_with(engineer, [room(), room("Hall", openings=[vent(150, to="R")])], copies=2)
    assert answer(engineer, project, ROOM, {"name": "hall"}).status_code == 409
    answer(engineer, project, ROOM, {"name": "Store"})
    assert (stored(project, BOILER)["room"], rooms_of(project)[1]["openings"][0]["to"]) == ("Store", "Store")
    press(engineer, project, Place("n", room="Store"), "room", "make-common")
    assert stored(project, Place(room="Store"))["use"] == "utility"
    press(engineer, project, Place(room="Store"), "room", "remove-room")
    assert rooms_of(project)[0]["openings"] == []
    assert "room-unknown" in {each.rule for each in result_of(project).networks[0].findings}


def test_every_open_fact_of_a_room_or_a_flue_leads_to_its_field(engineer):
    flue = {"system": "chimney", "chimney": chimney(wet=True)}
    project, client = project_with(engineer, [{"name": "R"}], appliance("B11", 180, flue=flue)), page_client(engineer)
    links = [
        part.partition('"')[0] for part in client.get(f"/projects/{project.pk}/installation/").text.split("=n#")[1:]
    ]
    page = client.get(url(project, NET)).text
    assert len(links) > 5
    assert [anchor for anchor in links if f'id="{anchor}"' not in page] == []


def test_a_stored_opening_to_no_room_can_be_corrected(engineer):
    project = project_with(engineer, [room(openings=[vent(150, to="Attic")])])
    answer(engineer, project, ROOM, {"openings.0.to": "outside"})
    assert stored(project, ROOM)["openings"][0]["to"] == "outside"
    assert result_of(project).verdict == "pass"


@pytest.fixture
def boiler_room(engineer):
    study = job_example("boiler-room")
    study["networks"][0]["id"], study["networks"][0]["appliances"][0]["id"] = "n", "b"
    return create_project(engineer, study)


def test_the_calculators_page_saves_a_chimney_in_the_study_and_one_click_widens_it(engineer, boiler_room):
    narrow = chimney(FULL, SECOND_STAGE, stack={"bore_mm": 150}, connector={"bore_mm": 150})
    save = f"/calculators/chimney/save/?project={boiler_room.pk}&network=n&appliance="
    assert page_client(engineer).post(f"{save}gone", {"shown-input": json.dumps(narrow)}).status_code == 404
    assert page_client(engineer).post(f"{save}b", {"shown-input": json.dumps(narrow)}).status_code == 302
    boiler_room.refresh_from_db()
    assert result_of(boiler_room).verdict == "fail"
    press(engineer, boiler_room, BOILER, "appliance", "take-proposed-bore")
    assert stored(boiler_room, BOILER)["flue"]["chimney"]["chimney"]["bore_mm"] > 150
    assert result_of(boiler_room).verdict == "pass"


def test_another_firm_neither_reads_nor_saves_a_chimney(boiler_room, outsider):
    query = f"?project={boiler_room.pk}&network=n&appliance=b"
    assert page_client(outsider).get(f"/calculators/chimney/{query}").status_code == 404
    sent = {"shown-input": json.dumps(chimney())}
    assert page_client(outsider).post(f"/calculators/chimney/save/{query}", sent).status_code == 404


def test_the_api(engineer):
    project = project_with(engineer, [])

    def patch(**sent):
        return api_client(engineer).patch(f"/api/projects/{project.pk}/installation/", {"network": "n"} | sent)

    facts = {"use": "utility", "volume_m3": 9, "opens_outside": False, "openings": [], "extractor": False}
    (listed,) = patch(room="R", act="add-room", facts=facts).json()["networks"][0]["rooms"]
    assert listed["proposed_openings"] == [{"to": "outside", "area_cm2": 150}]
    assert patch(room="R", act="add-proposed-vent").json()["verdict"] == "pass"
    for wrong in ({"openings": [vent(1, to="Attic")]}, {"name": None}, {"colour": "red"}, {"openings.x.y": 1}):
        assert patch(room="R", facts=wrong).status_code == 400
    assert stored(project, ROOM)["openings"] == [{"to": "outside", "area_cm2": 150}]


def test_the_editor_counts_other_networks_in_a_common_room_even_while_they_are_unfinished():
    boiler = appliance("C33x", 26)
    unfinished = network([], boiler, name="M", segments=[])
    assert assess(building(network([], boiler), rooms=[room()]), 0).summary.state == "pass"
    assert assess(building(network([], boiler), unfinished, rooms=[room()]), 0).summary.state == "fail"


def test_free_text_is_offered_as_the_reason(engineer, reviewer):
    heater = appliance("A1", 4, kind="space-heater", air_provision="Checked by the maker's table")
    project = create_project(engineer, building(network([room()], heater)), reviewer.organisation, address="A")
    assert (
        "Checked by the maker&#x27;s table</textarea>"
        in page_client(engineer).get(f"/projects/{project.pk}/submission/").text
    )


def test_a_project_starts_from_a_template_or_an_example(engineer):
    page_client(engineer).post("/projects/new/", {"name": "Mine", "template": "restaurant"})
    document = engineer.organisation.projects.get(name="Mine").draft.document
    assert (len(document["networks"][0]["appliances"]), document["installation"]) == (5, SPECIFIED)
    made = api_client(engineer).post("/api/projects/", {"example": "hotel"}).json()
    assert api_client(engineer).get(f"/api/projects/{made['id']}/installation/").json()["verdict"] == "pass"


def test_the_open_questions_name_what_no_blank_settles_with_its_remedy(engineer):
    project = project_with(engineer, [room()], appliance("A1", 4, kind="boiler", connection=None))
    page = page_client(engineer).get(f"/projects/{project.pk}/installation/open/").text
    outcome = page[page.index('id="outcome"') :]
    assert "σχεδόν ποτέ δεν είναι τύπου A" in outcome
    assert "Διορθώστε τον τύπο από την πινακίδα" in outcome
    assert outcome.count('class="finding"') == 2  # The other is the air of a type A, and neither is the blank hose.


def test_distances_that_contradict_a_roof_outlet_are_shown_so_that_they_can_be_cleared(engineer):
    project = project_with(engineer, [room()], appliance("C13x", terminal_m={"A": 0.2}))
    hidden = 'id="terminal-1" data-shown hidden'
    assert hidden not in page_client(engineer).get(url(project, NET)).text
    assert hidden in answer(engineer, project, BOILER, {"terminal_m.A": ""}).text
    project.draft.refresh_from_db()
    assert result_of(project).verdict == "pass"
