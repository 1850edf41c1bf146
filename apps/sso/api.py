from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import member

from .views import links_of, unlink


class ProviderSerializer(serializers.Serializer):
    id = serializers.CharField()
    name = serializers.CharField()
    linked = serializers.BooleanField()


@extend_schema(methods=["GET"], responses=ProviderSerializer(many=True))
@extend_schema(methods=["DELETE"], responses={204: None})
@api_view(["GET", "DELETE"])
def single_sign_on(request: Request) -> Response:
    """Your utility's providers. DELETE unlinks your account from them."""
    if request.method == "DELETE":
        unlink(member(request))
        return Response(status=204)
    return Response(links_of(member(request)))


urlpatterns = [path("me/single-sign-on/", single_sign_on, name="single-sign-on")]
