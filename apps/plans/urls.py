from django.urls import path

from . import views

app_name = "plans"
urlpatterns = [
    path("projects/<uuid:project_id>/plans/", views.page, name="page"),
    path("projects/<uuid:project_id>/plans/floors/", views.save_floor, name="floor"),
    path("projects/<uuid:project_id>/plans/sheets/", views.sheets, name="sheets"),
    path("projects/<uuid:project_id>/plans/pictures/<slug:sha256>/", views.image, name="image"),
    path("projects/<uuid:project_id>/plans/pictures/<slug:sha256>/snaps/", views.snaps, name="snaps"),
    path("submissions/<uuid:submission_id>/plans/<slug:sha256>/", views.submitted_image, name="submitted-image"),
    path("plans/<uuid:plan_id>/file/", views.original, name="original"),
    path("plans/<uuid:plan_id>/remove/", views.remove, name="remove"),
    path("plans/<uuid:plan_id>/dxf/", views.gas_layers, name="dxf"),
    path("plan-pictures/<uuid:picture_id>/", views.set_up, name="set-up"),
    path("plan-pictures/<uuid:picture_id>/read/", views.read_again, name="read"),
]
