from django.urls import path

from . import views

app_name = "jobs"
urlpatterns = [
    path("jobs/<uuid:job_id>/", views.job_page, name="job"),
    path("jobs/<uuid:job_id>/file/", views.job_file, name="file"),
    path("jobs/<uuid:job_id>/answer/", views.job_answer, name="answer"),
    path("jobs/<uuid:job_id>/cancel/", views.cancel, name="cancel"),
    path("healthz", views.ready, name="ready"),
    path("livez", views.alive, name="alive"),
]
