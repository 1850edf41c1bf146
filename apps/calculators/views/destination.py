from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.http import Http404
from django.urls import reverse

from apps.accounts.access import MemberRequest
from apps.accounts.models import Role
from apps.calculators.forms import SaveForm
from apps.calculators.models import SavedRun
from apps.engine.inputs import Fault, InputError
from apps.engine.text import Text
from apps.projects.installation.answers import Place, value_of
from apps.projects.installation.forms import APPLIANCES_PER_PAGE
from apps.projects.installation.questions import field_name
from apps.projects.models import Project
from apps.projects.views import find_project
from apps.web.refusals import Refused

from .finders import find_run


@dataclass(frozen=True)
class Destination:
    """The project that the user came from, and the saved run being changed. Both travel in the query string."""

    request: MemberRequest
    project: Project | None = None
    run: SavedRun | None = None
    place: Place | None = None
    """The appliance whose chimney this is. The calculation is then saved in the study, and not beside it."""

    @staticmethod
    def of(request: MemberRequest, calculator_name: str = "") -> "Destination":
        if "project" not in request.GET:
            return Destination(request)
        project = find_project(request.user, _id(request.GET["project"]))
        run = find_run(request.user, project.pk, _id(request.GET["run"])) if "run" in request.GET else None
        if run and run.calculator != calculator_name:
            raise Http404
        if "appliance" not in request.GET:
            return Destination(request, project, run)
        if calculator_name != "chimney":
            raise Http404
        return Destination(request, project, place=Place(request.GET.get("network", ""), request.GET["appliance"]))

    @property
    def appliance(self) -> dict[str, Any]:
        assert self.project
        assert self.place
        try:
            return self.place.owner_in(self.project.draft.document)
        except Refused:
            raise Http404 from None

    @property
    def chimney(self) -> Any:
        placement = self.appliance.get("placement") if self.place else None
        return value_of(placement, "flue.chimney") if isinstance(placement, dict) else None

    @property
    def installation_url(self) -> str:
        assert self.project
        assert self.place
        networks = (each for each in self.project.draft.document["networks"] if each["id"] == self.place.network)
        position = next(networks)["appliances"].index(self.appliance)
        query = {"network": self.place.network, "page": position // APPLIANCES_PER_PAGE + 1}
        anchor = f"{field_name(self.place, 'flue.chimney')}-row"
        return reverse("installation:facts", args=[self.project.pk], query=query, fragment=anchor)

    @property
    def query(self) -> str:
        ids: dict[str, Any] = {name: row.pk for name, row in (("project", self.project), ("run", self.run)) if row}
        if self.place:
            ids |= {"network": self.place.network, "appliance": self.place.appliance}
        return f"?{urlencode(ids)}" if ids else ""

    def save_form(self) -> SaveForm | None:
        if not self.request.user.has_role(Role.ENGINEER, Role.INSTALLER):
            return None
        return SaveForm(self.request.user, only=self.project, initial={"title": self.run.title if self.run else ""})

    def posted(self) -> dict[str, Any]:
        """The `project`, `title` and `run` that a posted SaveForm stands for."""
        project = self.project or find_project(self.request.user, _id(self.request.POST.get("project", "")))
        form = SaveForm(
            self.request.user, {"project": project.pk, "title": self.request.POST.get("title")}, only=project
        )
        if not form.is_valid():
            raise InputError(Fault("invalid", (), Text.same(str(error))) for error in form.errors.get("title", ()))
        return {"project": project, "title": form.cleaned_data["title"], "run": self.run}


def _id(typed: str) -> UUID:
    try:
        return UUID(typed)
    except ValueError:
        raise Http404 from None
