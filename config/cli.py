"""`aerio`: Django's command line under the product's name."""

import atexit
import ctypes.util
import gc
import os
import secrets
import sys

FILE_COMMANDS = {"calc", "size", "report", "convert", "verify", "tool", "plan", "help", "--help", "-h"}


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    if len(sys.argv) < 2 or sys.argv[1] in FILE_COMMANDS:
        # These need no site, so they must not create a data folder just to keep its secrets.
        os.environ.setdefault("AERIO_SECRET_KEY", secrets.token_urlsafe(50))
        os.environ.setdefault("AERIO_KEYS_SECRET", secrets.token_urlsafe(50))
    if sys.argv[1:2] == ["report"]:
        _start_quickly()
    elif sys.argv[1:2] in (["migrate"], ["restore"], ["backup"], ["serve"]):
        # Each migration builds the models anew, and the collector would search them all after every few.
        gc.set_threshold(50_000)
        atexit.register(gc.freeze)

    from django.conf import settings
    from django.core.management import execute_from_command_line, load_command_class

    if sys.argv[1:2] == ["verify"]:  # It needs none of the site's apps, which take longer to load than it to answer.
        load_command_class("apps.documents", "verify").run_from_argv(["aerio", *sys.argv[1:]])
        return
    if sys.argv[1:2] == ["migrate"] and "sqlite" in settings.DATABASES["default"]["ENGINE"]:
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
    execute_from_command_line(["aerio", *sys.argv[1:]])


def _start_quickly() -> None:
    """For one report, starting takes longer than the work."""
    # Imports make no garbage, and the report collects its own between parts. Nor is there any need to at exit.
    gc.disable()
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy would start a thread on each core, to no use.
    if sys.platform == "linux":
        # WeasyPrint tries Windows' names for its libraries first, and each miss runs ldconfig, gcc and ld.
        # Its Linux names need no search.
        ctypes.util.find_library = lambda name: None
