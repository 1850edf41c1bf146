"""A site on which every text field holds the same nasty words, and one building has gone all the way to its permit."""

from copy import deepcopy

from msgspec.structs import replace

from apps.accounts.members import invite
from apps.accounts.models import Licence, Organisation
from apps.accounts.tokens import create_token
from apps.calculators import acts as calculations
from apps.calculators.jobs import start_saved_data_sheet, start_selection
from apps.documents.acts import revoke
from apps.documents.consent import Consent
from apps.documents.models import Document
from apps.editor.acts import list_appliance
from apps.engine.calculators import find_calculator
from apps.engine.sample import complete_sample_building
from apps.engine.valves.shipped import SHIPPED
from apps.jobs.models import Job
from apps.permits.duties import record_done
from apps.permits.inspecting import record_visit, report_mended
from apps.permits.models import Duty
from apps.portal.consumer_links import share
from apps.projects.acts import create_project, update_properties
from apps.projects.drafts import changing_draft
from apps.quotes.jobs import start_quote_pdf
from apps.quotes.offers import save_savings, save_terms
from apps.reviews import reviewing, rule_sets, submitting
from apps.reviews.attachments import attach
from apps.reviews.jobs import export_register
from apps.reviews.places import place_of
from apps.sizing.acts import start_sizing
from tests.people import license_member, make_member, run_jobs
from tests.submissions import plan
from tests.works import BOILER, Works

NASTY = "=<zq zq=\"'>/../\r\nZq: {0}{x}%s%(x)s%%d\\P^J"
MARKUP = "\"'></title></textarea></script><zq>zq{{1|add:1336}}{% zq %}"


class OddSite:
    def __init__(self, bait):
        self.words = NASTY + MARKUP + f"<img src=file://{bait}>"
        self._people()
        self._rules()
        self._project()
        self._review()
        self._works()

    def _people(self):
        words = self.words
        letterhead = {"name": words, "address": words, "phone": words[:40], "tax_number": words[:20]}
        firm, self.utility = (Organisation.objects.create(kind=kind, **letterhead) for kind in ("firm", "utility"))
        self.reviewer = make_member(self.utility, "admin", "reviewer", name=words)
        self.engineer = make_member(firm, "owner", "engineer", "installer", name=words)
        license_member(self.engineer, self.reviewer, "engineer", "pipe-installer", "burner-installer")
        Licence.objects.update(number=words[:60], authority=words)
        create_token(self.engineer, words[:100])
        self.invitation = invite(self.engineer, "invited@example.com", ["engineer"])
        list_appliance(self.engineer, {"name": words, "kind": "cooker", "power_kw": 9})

    def _rules(self):
        content = rule_sets.copy_rules(self.reviewer, None).content
        content["figures"]["limit.velocity"] = {"value": 5.9, "source": self.words}
        content["procedures"][0]["source"] = self.words
        rule_sets.save_rules(self.reviewer, content | {"name": self.words[:60]}, 1)
        rule_sets.copy_rules(self.reviewer, rule_sets.publish_rules(self.reviewer, 2))

    def _project(self):
        words, user, study = self.words, self.engineer, complete_sample_building()
        shop, self.node = study["networks"][0], words + "4"
        shop |= {"id": words, "name": words, "copies": 1, "properties": [words], "meter_node": words + "1"}
        shop["installation"]["meter_place"] = words
        for row in shop["segments"]:
            row |= {"id": words + row["to"], "from": words + row["from"], "to": words + row["to"]}
        shop["appliances"][0] |= {"id": words, "node": self.node, "name": words}
        shop["appliances"][0]["placement"] |= {"room": words, "air_provision": words, "terminal_m": {"D": 0.01}}
        building = dict.fromkeys(("address", "postcode", "city", "owner"), words)
        study |= {"name": words, "note": words, "building": building, "networks": [shop]}
        self.project = project = create_project(user, study, self.utility)
        consumer = {"consumer": words, "phone": words[:40], "connection_code": words[:60], "use": "domestic"}
        update_properties(user, project, {project.properties.get(): consumer})
        attach(user, project, plan(words.replace("/", "\\")))

        unfinished = deepcopy(study)
        unfinished["networks"][0]["segments"][0] |= dict.fromkeys(("length_m", "size", "route", words), words)
        create_project(user, unfinished)

        valves = [replace(each, maker=words[:80], model=words[:80], size=words[:40]) for each in SHIPPED]
        catalogue = calculations.store_catalogue(user, words[:120], valves)
        vessel = find_calculator("valve-selection").examples[0].document
        vessel = vessel | {"scenarios": [each | {"name": words[:60]} for each in vessel["scenarios"]]}
        selection = start_selection(user, vessel, [str(catalogue.pk)])
        start_sizing(user, project)
        save_terms(user, project, {"client": words, "remarks": words, "study_fee": 100})
        save_savings(user, project, {"oil": {"present_use": 9000, "oil_eur_l": 1.2, "gas_eur_kwh": 0.08}})
        start_quote_pdf(user, project, "el")
        run_jobs()
        selection.refresh_from_db()
        start_saved_data_sheet(user, calculations.choose_valve(user, project, selection, 1, words[:120]))

    def _review(self):
        words, user, project = self.words, self.engineer, self.project
        first = submitting.submit(Consent(user), project, common_reason=words, note=words)
        Job.objects.filter(pk=Document.objects.get().job_id).update(state="done")  # One report is enough.
        network = first.revision.study.networks[0]
        point = reviewing.add_point(self.reviewer, first, place_of(network, network.segments[0]), words)
        reviewing.ask_for_changes(self.reviewer, first, words)
        submitting.answer_points(user, project, {point.pk: words})
        with changing_draft(user, project) as study:
            study["networks"][0]["appliances"][0]["name"] += "2"
        second = submitting.submit(Consent(user), project, common_reason=words, note=words)
        reviewing.approve(Consent(self.reviewer), second, words)
        export_register(self.reviewer, second.year)
        run_jobs()

    def _works(self):
        words, user, project = self.words, self.engineer, self.project
        works, row = Works(project, user, user, self.reviewer), project.properties.get()
        works.approved_ago(days=1)
        noted = {"gauge": str(works.gauge(words[:60]).pk), "repair": words, "high_pressure_reason": words}
        for stage in ("strength", "tightness"):
            works.record(stage, words, more=noted)
        drawn = works.draw_up("test", words, association_number=words[:60])
        works.sign(user, drawn)
        certificate = works.finished(drawn)
        fitted = {"flue": words, "appliances": [BOILER | {"node": self.node, "maker": words, "flue_type": words}]}
        works.post(user, "fitted", [words], commissioning=fitted)
        planned = works.get(user, "progress")[0]["appliances"][0]
        fitted["appliances"] = [
            planned | {"maker": words, "power_kw": planned["power_kw"] or planned["flow_m3h"] * 8.5}
        ]
        signers = {"engineer": user.email, "installer": user.email}
        drawn = works.post(user, "certificates/completion", [words], commissioning=fitted, **signers)
        works.sign(user, drawn)
        works.finished(drawn)
        (visit,) = record_visit(self.reviewer, project, [row.pk], defects=[words], note=words)
        report_mended(user, visit.defects.get(), words)
        works.inspect(words)
        works.finished(works.permit(words))
        record_done(self.reviewer, Duty.objects.filter(kind="maintenance").get(), note=words)
        self.consumers_link = share(user, row, "consumer@example.com")[1]
        revoke(user, certificate, words)
