"""Each app keeps its pages in `urls.py` and its API routes in `api.py` or `api/`."""

from importlib.util import find_spec

from allauth.account.decorators import secure_admin_login
from django.conf import settings
from django.contrib import admin
from django.urls import URLResolver, include, path


def _included(module: str) -> list[URLResolver]:
    names = (f"{app}.{module}" for app in settings.AERIO_APPS)
    return [path("", include(name)) for name in names if find_spec(name)]


admin.site.login = secure_admin_login(admin.site.login)  # type: ignore[method-assign]
admin.site.site_header = admin.site.site_title = "Aerio"

urlpatterns = [
    *_included("urls"),
    path("api/", include((_included("api"), "api"))),
    path("accounts/", include("apps.sso.account_urls")),
    path("accounts/", include("allauth.urls")),
    path("admin/", admin.site.urls),
]

handler400 = "apps.web.views.bad_request"
handler403 = "apps.web.views.forbidden"
handler404 = "apps.web.views.not_found"
handler500 = "apps.web.views.server_error"
