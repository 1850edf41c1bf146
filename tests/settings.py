"""The site's settings on a throwaway data folder. TEST_DATABASE_URL runs the tests on PostgreSQL."""

import atexit
import os
import runpy
import shutil
import tempfile
from pathlib import Path

_folder = tempfile.mkdtemp(prefix="aerio-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith("AERIO_") or name in ("REDIS_URL", "EMAIL_URL")]:
    del os.environ[_name]
os.environ.update(AERIO_DATA_DIR=_folder, DATABASE_URL=os.environ.get("TEST_DATABASE_URL", ""))
# Playwright's synchronous API keeps an event loop running in the tests' thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
runpy.run_path(str(Path(__file__).parent.parent / "scripts/translations.py"))["compile_catalogues"]()

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

if "sqlite" in DATABASES["default"]["ENGINE"]:
    DATABASES["default"]["TEST"] = {"NAME": f"{_folder}/tests.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += ";PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0
CELERY_BROKER_URL = "memory://"
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
TEST_ROOT = True
WHITENOISE_AUTOREFRESH = True  # Or each new test client would list and stat every static file.
