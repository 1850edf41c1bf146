from datetime import date
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member
from apps.accounts.models import User
from apps.certificates.building import find_site
from apps.web.rest import paged, paged_schema, validated

from .booking import BOOKERS, book, cancel_booking
from .booking_views import calendar_file, day_asked
from .models import Booking
from .serializers import BookingSerializer, NewBookingSerializer

_DAY = [
    OpenApiParameter("day", date, description="Today, unless it is given."),
    OpenApiParameter(
        "inspector", str, description="An e-mail address; blank for all. A reviewer's default is their own."
    ),
]


def _day_query(request: Request) -> dict[str, str]:
    query = request.GET.dict()
    if email := query.get("inspector"):
        query["inspector"] = str(User.objects.filter(email=email.lower()).values_list("pk", flat=True).first() or 0)
    return query


@paged_schema(BookingSerializer)
@extend_schema(methods=["POST"], request=NewBookingSerializer, responses={201: BookingSerializer(many=True)})
@api_view(["GET", "POST"])
def bookings(request: Request, project_id: UUID) -> Response:
    user = member(request)
    project = find_site(user, project_id)
    if request.method == "POST":
        user.require_role(*BOOKERS)
        made = book(user, project, **validated(NewBookingSerializer, request))
        return Response(BookingSerializer(made, many=True).data, status=201)
    rows = Booking.objects.visible_to(user).filter(property__project=project, cancelled_at=None)
    return paged(request, rows.select_related("submission", "inspector"), BookingSerializer)


@extend_schema(responses={204: None})
@api_view(["DELETE"])
def cancel(request: Request, booking_id: UUID) -> Response:
    cancel_booking(member(request), get_object_or_404(Booking.objects.visible_to(member(request)), pk=booking_id))
    return Response(status=204)


@extend_schema(parameters=_DAY, responses=BookingSerializer(many=True))
@api_view(["GET"])
def day(request: Request) -> Response:
    """An inspector's day."""
    _form, _day, found = day_asked(member(request), _day_query(request))
    return Response(BookingSerializer(found, many=True).data)


@extend_schema(parameters=_DAY, responses={(200, "text/calendar"): bytes})
@api_view(["GET"])
def calendar(request: Request) -> HttpResponse:
    return calendar_file(member(request), _day_query(request))


urlpatterns = [
    path("projects/<uuid:project_id>/bookings/", bookings, name="bookings"),
    path("bookings/<uuid:booking_id>/", cancel, name="booking"),
    path("inspections/day/", day, name="inspection-day"),
    path("inspections/day.ics", calendar, name="inspection-calendar"),
]
