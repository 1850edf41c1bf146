from django.urls import path

from . import views

app_name = "exchange"
urlpatterns = [
    path("projects/import/", views.import_new, name="new"),
    path("projects/import/forget/", views.forget, name="forget"),
    path("projects/blank.xlsx", views.blank, name="blank"),
    path("projects/<uuid:project_id>/import/", views.import_into, name="replace"),
    path("projects/<uuid:project_id>/export/<str:name>", views.export, name="export"),
]
