from django.urls import path

from . import views

app_name = "sso"
urlpatterns = [path("settings/single-sign-on/", views.settings_page, name="settings")]
