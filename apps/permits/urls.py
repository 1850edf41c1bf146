from django.urls import path

from . import booking_views, views

app_name = "permits"

urlpatterns = [
    path("due/", views.due, name="due"),
    path("due/<uuid:duty_id>/", views.done, name="done"),
    path("projects/<uuid:project_id>/certificates/new/inspection/", views.new_visit, name="visit"),
    path("projects/<uuid:project_id>/certificates/new/permit/", views.new_permit, name="permit"),
    path("defects/<int:defect_id>/", views.mend, name="mend"),
    path("due/export/", views.export, name="export"),
    path("inspections/", booking_views.day_page, name="day"),
    path("inspections/day.ics", booking_views.calendar, name="calendar"),
    path("inspections/photos/<uuid:photo_id>/", views.photo, name="photo"),
    path("projects/<uuid:project_id>/certificates/new/booking/", booking_views.new_booking, name="book"),
    path("bookings/<uuid:booking_id>/cancel/", booking_views.cancel, name="cancel-booking"),
]
