from django.urls import path

from . import import_views, public_views, views

app_name = "connections"

urlpatterns = [
    path("enquiry/", public_views.enquiry, name="enquiry"),
    path("my-connection/<str:secret>/", public_views.follow, name="follow"),
    path("connections/", views.connection_list, name="list"),
    path("connections/new/", views.new_connection, name="new"),
    path("connections/import/", import_views.choose_file, name="import"),
    path("connections/import/blank.xlsx", import_views.blank_sheet, name="blank-sheet"),
    path("connections/import/<uuid:job_id>/", import_views.outcome, name="import-outcome"),
    path("connections/<uuid:connection_id>/", views.connection_page, name="connection"),
    path("connections/<uuid:connection_id>/steps/<slug:kind>/", views.new_step, name="step"),
    path("connections/<uuid:connection_id>/untie/", views.untie, name="untie"),
    path("connections/<uuid:connection_id>/link/", views.renew_link, name="renew-link"),
    path("projects/<uuid:project_id>/connections/", views.of_project, name="of-project"),
    path("properties/<uuid:property_id>/connection/", views.tie, name="tie"),
    path("settings/connection-steps/", views.stage_settings, name="settings"),
]
