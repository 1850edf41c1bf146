from django.urls import path

from . import text_views, views

app_name = "report"
urlpatterns = [
    path("projects/<uuid:project_id>/report/", views.report_page, name="page"),
    path("projects/<uuid:project_id>/report/note/", views.save_note, name="note"),
    path("projects/<uuid:project_id>/report/text/", text_views.text_page, name="text"),
]
