from django.urls import path

from . import views

app_name = "offline"

urlpatterns = [
    path("service-worker.js", views.service_worker, name="service-worker"),
    path("manifest.webmanifest", views.manifest, name="manifest"),
    path("offline/", views.on_this_phone, name="phone"),
    path("offline/session/", views.session, name="session"),
]
