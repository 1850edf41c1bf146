"""What makes the site an installable web app that opens with no signal."""

import hashlib
import json
import time
from functools import cache
from pathlib import Path

from django.conf import settings
from django.contrib.staticfiles import finders
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.templatetags.static import static
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from apps.accounts.access import public

_SHARED_FILES = ("css/*.css", "js/*.js", "js/offline/*.js", "logo.svg")


@cache
def _shared_files() -> tuple[str, list[str]]:
    """A name for this release of the pages, and the files that any of them may need."""
    folder = settings.ASSETS_DIR / "static"
    names = sorted(path.relative_to(folder).as_posix() for pattern in _SHARED_FILES for path in folder.glob(pattern))
    names.append("django_htmx/htmx-2.min.js")
    templates = sorted((settings.ASSETS_DIR / "templates").rglob("*.html"))
    digest = hashlib.sha256()
    for path in (*(Path(str(finders.find(name))) for name in names), *templates):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16], [static(name) for name in names]


@public
@require_safe
@never_cache
def service_worker(request: HttpRequest) -> HttpResponse:
    """Served from the root, since a worker answers only for the addresses below its own."""
    release, files = _shared_files()
    script = (settings.ASSETS_DIR / "static/js/offline/worker.js").read_text()
    start = f"self.aerio = {json.dumps({'release': release, 'files': files})};\n"
    return HttpResponse(start + script, content_type="text/javascript; charset=utf-8")


@public
@require_safe
def manifest(request: HttpRequest) -> HttpResponse:
    icons = [{"src": static(f"icon-{side}.png"), "sizes": f"{side}x{side}", "type": "image/png"} for side in (192, 512)]
    content = {"name": "Aerio", "start_url": "/", "display": "standalone", "icons": icons}
    colours = {"theme_color": "#0f5c8c", "background_color": "#f5f6f8"}
    return JsonResponse(content | colours, content_type="application/manifest+json")


@public
@require_safe
def on_this_phone(request: HttpRequest) -> HttpResponse:
    """Its script fills it in. It also stands in for any page that was not taken along."""
    return render(request, "offline/on_this_phone.html")


@public
@require_safe
@never_cache
def session(request: HttpRequest) -> HttpResponse:
    """What the outbox must know before it sends."""
    user = str(request.user.pk) if request.user.is_authenticated else ""
    now = round(time.time() * 1000)
    return JsonResponse({"user": user, "token": get_token(request), "now": now, "release": _shared_files()[0]})
