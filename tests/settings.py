"""The product's settings, in a throw-away home."""

import atexit
import os
import shutil
import tempfile

os.environ["SPLINECAT_HOME"] = tempfile.mkdtemp(prefix="splinecat-test-")
atexit.register(shutil.rmtree, os.environ["SPLINECAT_HOME"], ignore_errors=True)
# The tests choose their database by a variable of their own, so that they never meet a real DATABASE_URL.
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")

from catalog.settings import *  # noqa: E402, F403
from catalog.settings import CACHES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise each test client would begin by listing all static files.
WHITENOISE_AUTOREFRESH = True
# Imports run inside a test's transaction here, and a second connection would wait for its locks.
CACHES["progress"] = CACHES["default"]
