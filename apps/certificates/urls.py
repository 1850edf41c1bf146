from django.urls import include, path

from . import declaration_views, fitted_views, gauge_views, views
from .papers import DECLARATIONS

app_name = "certificates"

of_a_building = [
    path("", views.building_page, name="building"),
    path("<uuid:property_id>/", views.property_page, name="property"),
    path("<uuid:property_id>/drawing.svg", views.drawing, name="drawing"),
    path("tests/", views.new_tests, name="tests"),
    path("tests/strength/", views.new_test, {"stage": "strength"}, name="strength"),
    path("tests/tightness/", views.new_test, {"stage": "tightness"}, name="tightness"),
    path("tests/<uuid:entry>/", views.outcome, name="outcome"),
    path("new/test/", views.new_test_certificate, name="test-certificate"),
    path("new/completion/", views.new_completion_certificate, name="completion-certificate"),
    path("fitted/", fitted_views.new_fitted, name="fitted"),
    *(
        path(f"new/{kind}/", declaration_views.new_declaration, {"kind": kind}, name=kind.value)
        for kind in DECLARATIONS
    ),
]

urlpatterns = [
    path("projects/<uuid:project_id>/certificates/", include(of_a_building)),
    path("pressure-tests/<uuid:test_id>/photo/", views.photo, name="photo"),
    path("fitted/<uuid:fitted_id>/revise/", fitted_views.revise, name="revise"),
    path("settings/gauges/", gauge_views.gauges_page, name="gauges"),
    path("settings/gauges/<uuid:gauge_id>/", gauge_views.gauges_page, name="gauge"),
]
