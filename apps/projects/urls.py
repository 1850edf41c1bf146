from django.urls import path

from . import views

app_name = "projects"
urlpatterns = [
    path("projects/", views.project_list, name="list"),
    path("projects/new/", views.new_project, name="new"),
    path("projects/sample/", views.add_sample, name="sample"),
    path("projects/<uuid:project_id>/", views.overview, name="project"),
    path("projects/<uuid:project_id>/details/", views.details, name="details"),
    path("projects/<uuid:project_id>/properties/", views.properties, name="properties"),
    path("projects/<uuid:project_id>/copy/", views.copy, name="copy"),
    path("projects/<uuid:project_id>/delete/", views.delete, name="delete"),
    path("projects/<uuid:project_id>/archive/", views.archive, {"archived": True}, name="archive"),
    path("projects/<uuid:project_id>/restore/", views.archive, {"archived": False}, name="restore"),
]
