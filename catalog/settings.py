"""Settings. All that a site may change comes from the environment; docs/deployment.md lists the variables."""

import os
from datetime import timedelta

from . import environment

HOME = environment.home()
SECRET_KEY = environment.secret_key(HOME)
DEBUG = False
NAMED_HOSTS = environment.hosts()
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *NAMED_HOSTS]

PRIVATE = environment.flag("SPLINECAT_PRIVATE")
FOUR_EYES = environment.flag("SPLINECAT_FOUR_EYES")

OIDC_ISSUER = os.environ.get("SPLINECAT_OIDC_ISSUER", "")
OIDC_CLIENT_ID = os.environ.get("SPLINECAT_OIDC_CLIENT_ID", "")
OIDC_CLIENT_SECRET = os.environ.get("SPLINECAT_OIDC_CLIENT_SECRET", "")
OIDC_SCOPES = os.environ.get("SPLINECAT_OIDC_SCOPES", "openid profile email")
OIDC_GROUPS_CLAIM = os.environ.get("SPLINECAT_OIDC_GROUPS_CLAIM", "groups")
OIDC_ROLE_GROUPS = {
    role: environment.group_names(f"SPLINECAT_OIDC_{role.upper()}_GROUPS") for role in ("viewer", "engineer", "curator")
}

BEHIND_PROXY = environment.flag("SPLINECAT_HTTPS")
if BEHIND_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    # Browsers take months to drop a preloaded domain, so the owner of the domain must ask for it.
    SECURE_HSTS_PRELOAD = environment.flag("SPLINECAT_HSTS_PRELOAD")
    SILENCED_SYSTEM_CHECKS = ["security.W021"]
    # For proxies that replace the Host header with the address they forward to.
    CSRF_TRUSTED_ORIGINS = [f"https://{host}" for host in NAMED_HOSTS if not host.startswith((".", "*"))]

INSTALLED_APPS = [
    "catalog.apps.CatalogConfig",
    "catalog.admin_config.CatalogAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "django_tables2",
    "ninja",  # As an app it serves its documentation page from static files, not from a CDN.
    "simple_history",
]
MIDDLEWARE = [
    "catalog.middleware.no_sub_path",
    "django.middleware.security.SecurityMiddleware",
    "catalog.middleware.content_security_policy",
    "catalog.delivery.Compression",
    "catalog.delivery.StaticFiles",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "catalog.middleware.upload_limit",
    "catalog.middleware.api_requests",
    "catalog.middleware.PrivateCatalog",
    "simple_history.middleware.HistoryRequestMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "catalog.urls"
WSGI_APPLICATION = "catalog.wsgi.application"
FORM_RENDERER = "catalog.forms.rendering.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "catalog.templatetags.splines",
                "catalog.templatetags.blocks",
                "catalog.templatetags.keeping",
                "catalog.templatetags.addresses",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "catalog.navigation.navigation",
            ],
        },
    }
]
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000  # A bulk decision sends two for each spline.
STATIC_URL = "/static/"
STORAGES = {"staticfiles": {"BACKEND": "catalog.delivery.VersionedStorage"}}
WHITENOISE_USE_FINDERS = True  # Static files are served from the packages, so there is nothing to collect.

DATABASES = {"default": environment.database(HOME)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
CACHES = {
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"},
    # An import reports from outside its transaction. SQLite allows no second writer, so there it uses files.
    "progress": {"BACKEND": "catalog.importing.progress.ProgressFiles", "LOCATION": str(HOME / "progress")}
    if "sqlite" in DATABASES["default"]["ENGINE"]
    else {"BACKEND": "django.core.cache.backends.db.DatabaseCache", "LOCATION": "catalog_progress"},
}
SIMPLE_HISTORY_DATE_INDEX = False
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True

AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "catalog.accounts.backend.Backend",
    "django.contrib.auth.backends.ModelBackend",
]
SESSION_ENGINE = "catalog.accounts.sessions"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"
CSRF_FAILURE_VIEW = "catalog.views.errors.csrf_failure"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "catalog.accounts.lockout.client_address"
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_RESET_ON_SUCCESS = True
AXES_VERBOSE = AXES_ENABLE_ADMIN = False
AXES_DISABLE_ACCESS_LOG = True

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("de", "Deutsch"), ("zh-hans", "简体中文")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
TIME_ZONE = environment.time_zone()

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"timed": {"format": "%(asctime)s %(levelname)s %(name)s %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "timed"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {name: {"level": "ERROR"} for name in ("django.request", "waitress.queue", "fontTools")},
}
