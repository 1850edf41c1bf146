"""Settings come from the environment; docs/running.md lists the variables. With none, Aerio runs on one laptop."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import environ
from csp.constants import NONE, SELF

from .mail import mail_server
from .secrets import kept_secret
from .sso import oidc_providers

env = environ.Env()

_PACKAGE = Path(__file__).resolve().parent
_IN_CHECKOUT = not (_PACKAGE / "templates").exists()
ASSETS_DIR = _PACKAGE.parent if _IN_CHECKOUT else _PACKAGE
_DEFAULT_DATA_DIR = ASSETS_DIR / "var" if _IN_CHECKOUT else Path.home() / ".local/share/aerio"
DATA_DIR = Path(env.str("AERIO_DATA_DIR", "") or _DEFAULT_DATA_DIR).expanduser().resolve()

SECRET_KEY = env.str("AERIO_SECRET_KEY", "") or kept_secret(DATA_DIR / "secret-key")
KEYS_SECRET_FILE = DATA_DIR / "keys-secret"
KEYS_SECRET = env.str("AERIO_KEYS_SECRET", "") or kept_secret(KEYS_SECRET_FILE)
DEBUG = env.bool("AERIO_DEBUG", False)
OPEN_SIGNUP = env.bool("AERIO_OPEN_SIGNUP", True)
TIMESTAMP_URL = env.str("AERIO_TIMESTAMP_URL", "")
TEST_ROOT = False

# Address and HTTPS

PUBLIC_URL = env.str("AERIO_PUBLIC_URL", "").rstrip("/")
LOCAL_URL_FILE = DATA_DIR / "local-url"
_LAST_SERVED = LOCAL_URL_FILE.read_text().strip() if LOCAL_URL_FILE.is_file() else ""
SITE_URL = PUBLIC_URL or env.str("AERIO_LOCAL_URL", _LAST_SERVED or "http://127.0.0.1:8000")
ALLOWED_HOSTS = [
    "localhost",
    "127.0.0.1",
    "[::1]",
    urlsplit(SITE_URL).hostname,
    *env.list("AERIO_ALLOWED_HOSTS", default=[]),
]
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
_HTTPS = PUBLIC_URL.startswith("https://")
_PROXIES = env.int("AERIO_PROXY_COUNT", 1 if _HTTPS else 0)
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = SECURE_SSL_REDIRECT = _HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if _HTTPS else 0
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if _HTTPS else None
SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^livez$"]
CSRF_FAILURE_VIEW = "apps.web.views.csrf_failure"
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:", "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}
DATA_UPLOAD_MAX_MEMORY_SIZE = 21 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
MAX_REQUEST_BYTES = 64 * 2**20

# Applications

AERIO_APPS = [
    "apps.web",
    "apps.accounts",
    "apps.events",
    "apps.sso",
    "apps.offline",
    "apps.jobs",
    "apps.documents",
    "apps.projects",
    "apps.projects.installation",
    "apps.projects.report",
    "apps.projects.exchange",
    "apps.calculators",
    "apps.editor",
    "apps.quotes",
    "apps.sizing",
    "apps.reviews",
    "apps.certificates",
    "apps.plans",
    "apps.permits",
    "apps.connections",
    "apps.portal",
]
INSTALLED_APPS = [
    *AERIO_APPS,
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "apps.web.logs.request_id",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "apps.web.language.reader_language",
    "apps.web.refusals.RefusalMiddleware",
    "apps.accounts.access.AccessMiddleware",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["django.templatetags.i18n", "django.templatetags.static", "apps.web.templatetags.aerio"],
        },
    }
]
FORM_RENDERER = "apps.web.forms.Renderer"
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "el"
LANGUAGES = [("el", "Ελληνικά"), ("en", "English")]
LOCALE_PATHS = [ASSETS_DIR / "locale"]
FORMAT_MODULE_PATH = "config.formats"
TIME_ZONE = "Europe/Athens"

# Database, files and jobs

_database: dict[str, Any] = env.db_url_config(env.str("DATABASE_URL", "") or "sqlite://")
if "sqlite" in _database["ENGINE"]:
    if _database["NAME"] == ":memory:":
        _database["NAME"] = DATA_DIR / "aerio.sqlite3"
    # SQLite has no row locks. Taking the write lock as a transaction begins gives acts the same one-at-a-time order.
    _database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"}
else:
    _database["OPTIONS"] = {"connect_timeout": 5, **_database.get("OPTIONS", {})}
DATABASES = {"default": {**_database, "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Throttles count in the database, so that they hold across machines and while the broker is down.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "web_cache",
        "OPTIONS": {"MAX_ENTRIES": 50_000},
    }
}

MEDIA_ROOT = DATA_DIR / "files"
STORAGES: dict[str, dict[str, Any]] = {
    "default": {"BACKEND": "apps.web.storage.DurableFileStorage"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if _bucket := env.str("AERIO_S3_BUCKET", ""):
    STORAGES["default"] = {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {
            "bucket_name": _bucket,
            "endpoint_url": env.str("AERIO_S3_URL", "") or None,
            "file_overwrite": False,
        },
    }
STORAGE_SECONDS = env.float("AERIO_STORAGE_SECONDS", 20)

REDIS_URL = env.str("REDIS_URL", "")
CELERY_BROKER_URL = REDIS_URL or f"sqla+sqlite:///{DATA_DIR / 'broker.sqlite3'}"
# The job's row does what acknowledgements would. With them, one that fails as Redis dies stalls its worker for good.
REDIS_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 2, "max_retries": 0, "ack_emulation": False}
CELERY_BROKER_TRANSPORT_OPTIONS = REDIS_OPTIONS if REDIS_URL else {}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_MAX_MEMORY_PER_CHILD = 700_000  # kB
JOBS_PER_ORGANISATION = env.int("AERIO_JOBS_PER_ORGANISATION", 2)
JOB_STUCK_SECONDS = env.float("AERIO_JOB_STUCK_SECONDS", 30)
JOB_SECONDS = env.float("AERIO_JOB_SECONDS", 30 * 60)
# Being killed looks like a worker's death, after which a job runs again. So it comes only once the job has failed.
CELERY_TASK_TIME_LIMIT = JOB_SECONDS + JOB_STUCK_SECONDS

# Mail waits in the database, and the scheduler delivers it.

EMAIL_BACKEND = "apps.jobs.mail.OutboxBackend"
HAS_MAIL_SERVER = bool(env.str("EMAIL_URL", ""))
if HAS_MAIL_SERVER:
    _mail = env.email_url("EMAIL_URL")
    EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _mail["EMAIL_HOST_USER"], _mail["EMAIL_HOST_PASSWORD"]
    EMAIL_HOST, EMAIL_PORT, EMAIL_USE_TLS, EMAIL_USE_SSL = mail_server(env.str("EMAIL_URL"), _mail)
EMAIL_TIMEOUT = 15
DEFAULT_FROM_EMAIL = env.str("AERIO_MAIL_FROM", "") or f"Aerio <aerio@{urlsplit(PUBLIC_URL).hostname or 'localhost'}>"

# Signing in

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "/"
ACCOUNT_ADAPTER = "apps.accounts.signup.AccountAdapter"
ACCOUNT_FORMS = {"signup": "apps.accounts.signup.SignupForm"}
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "mandatory" if HAS_MAIL_SERVER else "none"
ACCOUNT_LOGIN_ON_EMAIL_CONFIRMATION = True
ACCOUNT_EMAIL_SUBJECT_PREFIX = "[Aerio] "
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_CHANGE_EMAIL = True
ALLAUTH_TRUSTED_PROXY_COUNT = _PROXIES
MFA_ALLOW_UNVERIFIED_EMAIL = not HAS_MAIL_SERVER
MFA_TOTP_ISSUER = "Aerio"
SOCIALACCOUNT_ADAPTER = "apps.sso.adapter.StaffAdapter"
SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": oidc_providers(env.str("AERIO_OIDC_PROVIDERS", ""))}}
SOCIALACCOUNT_LOGIN_ON_GET = True  # The content security policy lets no form lead to another site.

# API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "apps.accounts.tokens.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["apps.accounts.access.IsMember"],
    "DEFAULT_PARSER_CLASSES": ["apps.web.parsers.StrictJSONParser", "rest_framework.parsers.MultiPartParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "apps.web.parsers.AlwaysJSON",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_THROTTLE_CLASSES": ["apps.web.throttling.ApiThrottle"],
    "DEFAULT_THROTTLE_RATES": {"user": env.str("AERIO_API_RATE", "600/min"), "public": "30/min"},
    "EXCEPTION_HANDLER": "apps.web.refusals.api_refusal",
    "NUM_PROXIES": _PROXIES,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Aerio",
    "DESCRIPTION": "Natural gas installation studies, their approval and their certificates.",
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    "SCHEMA_PATH_PREFIX": "/api/",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],  # Choices stay inline: as shared components, the many called "state" would collide.
    "SWAGGER_UI_SETTINGS": {"deepLinking": False},  # It would put a link inside each button.
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"()": "apps.web.logs.Formatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "apps": {"level": env.str("AERIO_LOG_LEVEL", "WARNING")},
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "fontTools": {"level": "ERROR"},
    },
}
