from django.urls import path

from . import standard_views, views

app_name = "installation"
urlpatterns = [
    path("projects/<uuid:project_id>/installation/", views.checklist_page, name="checklist"),
    path("projects/<uuid:project_id>/installation/facts/", views.facts_page, name="facts"),
    path("projects/<uuid:project_id>/installation/open/", views.open_page, name="open"),
    path("projects/<uuid:project_id>/installation/keep/", views.keep_standard, name="keep-standard"),
    path("settings/standard/", standard_views.standard_page, name="standard"),
]
