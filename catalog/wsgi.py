"""The entry for WSGI servers: `gunicorn catalog.wsgi`."""

import gc
import os

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "catalog.settings")
application = get_wsgi_application()
# Most objects are code and tables that stay. At Python's default, a page would set off several searches for garbage.
gc.set_threshold(20_000, 10, 10)
