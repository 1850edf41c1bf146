"""Keeps a small, made-up site as this version makes it: python -m tests.kept_sites.keep [FILE]

Do so at each release that changes what is stored, and never replace an earlier one.
"""

import sys
import tempfile
import tomllib
from pathlib import Path

from benchmarks.servers import ROOT, site_environment
from benchmarks.site import join_site, shop

SECRET = "The keys of a made-up site, kept for tests."
MAX_BYTES = 1_000_000
VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]


def fill():
    from django.core.files.uploadedfile import SimpleUploadedFile

    from apps.accounts.models import User
    from apps.drawing import study_dxf
    from apps.engine.calculators import find_calculator
    from apps.portal.demo import certificates, people, projects
    from apps.projects.drafts import study_of
    from apps.projects.models import Project
    from apps.reviews.attachments import attach
    from tests.people import api_client, run_jobs
    from tests.submissions import submitted

    def act(who, method, path, body=None, format="json"):
        client = api_client(User.objects.get(email=f"{who}@demo.example"))
        answer = getattr(client, method)(f"/api/{path}/", body, format=format, SERVER_NAME="localhost")
        assert answer.status_code < 300, answer.content
        return answer.json()

    # Reports take most of the room, so there are only two: one that led to a permit, and one that awaits a decision.
    cast = people.add_people()
    approved = projects.add_approved_house(cast)
    certificates.take_to_permit(cast, approved)
    project = approved.project
    act("engineer", "post", "appliances", {"name": "Επινοημένος λέβητας", "kind": "boiler", "power_kw": 24})
    nozzle = {"holes": 2, "hole_mm": 13, "mu": 0.85, "head_m": 5.43}
    act("engineer", "post", f"projects/{project.pk}/calculations", {"calculator": "nozzle", "inputs": nozzle})
    act("engineer", "post", f"projects/{project.pk}/sizing", {})
    act("engineer", "post", f"properties/{project.properties.first().pk}/links", {})
    valves = SimpleUploadedFile("v.csv", b"maker,model,size,bore_mm,kd_gas\nMade up,A,DN20,15,0.6\n")
    act("owner", "post", "valve-catalogues", {"name": "Επινοημένος", "file": valves}, "multipart")
    act(
        "owner", "patch", "prices", {"prices": [{"pipe": "steel-medium", "size": "DN20", "item": "pipe", "price": 9.9}]}
    )
    draft = act("admin", "post", "rule-sets/draft", {})
    draft["content"]["figures"]["limit.velocity"] = {"value": 5.5, "source": "Επινοημένη"}
    draft = act("admin", "put", "rule-sets/draft", {"version": draft["version"], "content": draft["content"]})
    act("admin", "post", "rule-sets/draft/publish", {"version": draft["version"]})

    added = act("engineer", "post", "projects", {"study": shop(), "utility": project.utility_id})["id"]
    hammer = find_calculator("water-hammer").examples[0].document | {"working_pa": 500_000, "allowed_pa": 600_000}
    act("engineer", "post", f"projects/{added}/calculations", {"calculator": "water-hammer", "inputs": hammer})
    plan = SimpleUploadedFile("plan.dxf", study_dxf(study_of(project), "el"))
    attach(cast.engineer, Project.objects.get(pk=added), plan)
    waiting = submitted(Project.objects.get(pk=added), cast.engineer)
    assert waiting.failing_annexes
    act("reviewer", "post", f"submissions/{waiting.pk}/points", {"text": "Επινοημένη παρατήρηση"})
    run_jobs()


if __name__ == "__main__":
    target = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name(f"{VERSION}.zip")
    if target.exists():
        sys.exit(f"{target} is kept already.")
    with tempfile.TemporaryDirectory() as folder:
        join_site(site_environment(Path(folder), AERIO_KEYS_SECRET=SECRET))
        from django.core.management import call_command

        call_command("migrate", verbosity=0)
        fill()
        call_command("backup", target)
    if target.stat().st_size >= MAX_BYTES:
        sys.exit(f"{target} has {target.stat().st_size} bytes: keep fewer documents in it.")
