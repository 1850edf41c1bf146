from uuid import UUID

from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.projects.drafts import study_document
from apps.projects.views import find_project
from apps.web.language import current_language
from apps.web.schemas import openapi_schema

from . import acts, listing_api
from .display.assessment import assess_all
from .edits import Batch, read_batch
from .listing_api import ListedApplianceSerializer as ListedApplianceSerializer


@extend_schema(request={"application/json": openapi_schema(Batch)}, responses=OpenApiTypes.OBJECT)
@api_view(["POST"])
def edits(request: Request, project_id: UUID) -> Response:
    """Edit the draft as the editor does. Each network's result, or what it lacks, comes back with an `undo`."""
    project = find_project(member(request), project_id)
    edited = acts.edit_draft(member(request), project, read_batch(request.data))
    study, language = study_document(project), current_language()
    networks = [
        {
            "id": network["id"],
            "faults": [fault.to_dict(language) for fault in assessed.faults],
            "result": assessed.result and assessed.result.to_dict(language),
        }
        for network, assessed in zip(study["networks"], assess_all(study), strict=True)
    ]
    answer = {"version": project.draft.version, "undo": edited.undo, "notes": edited.notes}
    return Response({**answer, "study": study, "networks": networks})


appliances, appliance = (route.callback for route in listing_api.APPLIANCE_ROUTES[:2])

urlpatterns = [path("projects/<uuid:project_id>/edits/", edits, name="project-edits"), *listing_api.urlpatterns]
