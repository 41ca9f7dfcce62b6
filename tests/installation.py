"""Real processes and real database servers for the tests that need them."""

import os
import re
import shutil
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher, make_password
from sqlalchemy import NullPool, create_engine, make_url, text

from tests.reference import ROOT

PASSWORD = "a-long-test-password"
DRIVERS = {"postgresql": "postgresql+psycopg", "mysql": "mysql+pymysql"}


def need(condition, reason):
    """Skip without something that only some machines have. CI has everything, so there it is a failure."""
    if not condition:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@cache
def password_hash():
    """As the product makes it, which is slow by design."""
    return make_password(PASSWORD, hasher=PBKDF2PasswordHasher())


def engine_for(url):
    parsed = make_url(url)
    return create_engine(parsed.set(drivername=DRIVERS.get(parsed.drivername, parsed.drivername)), poolclass=NullPool)


def sql(url, *statements):
    with engine_for(url).begin() as connection:
        for statement in statements:
            result = connection.execute(text(statement))
        return result.all() if result.returns_rows else None


@contextmanager
def scratch_database(variable, template=None, options=""):
    """The URL of a new database on the server that the environment variable names."""
    need(os.environ.get(variable), f"{variable} does not name a database server")
    server, name = os.environ[variable], f"splinecat_{uuid.uuid4().hex[:12]}"
    with engine_for(server).connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
        connection.exec_driver_sql(
            f"CREATE DATABASE {name}" + (f" TEMPLATE {make_url(template).database}" if template else options)
        )
        try:
            yield make_url(server).set(database=name).render_as_string(hide_password=False)
        finally:
            connection.exec_driver_sql(f"DROP DATABASE {name}" + (" WITH (FORCE)" if "postgres" in server else ""))


@dataclass
class Installation:
    """A home folder and a database, used through the command line as a user would."""

    home: Path
    database_url: str = ""
    variables: dict = field(default_factory=dict)
    root: Path = ROOT

    @property
    def environment(self):
        own = {
            "SPLINECAT_HOME": str(self.home),
            "DATABASE_URL": self.database_url,
            "DJANGO_SETTINGS_MODULE": "catalog.settings",
        }
        return os.environ | own | self.variables

    def command(self, *arguments):
        return [sys.executable, str(self.root / "manage.py"), *map(str, arguments)]

    def run(self, *arguments, check=True, **options):
        result = subprocess.run(
            self.command(*arguments), env=self.environment, capture_output=True, text=True, **options
        )
        assert not check or result.returncode == 0, result.stderr
        return result

    def python(self, code):
        return self.run(
            "shell", "--verbosity", "0", "--command", f"from catalog.models import *\n{code}"
        ).stdout.strip()

    def count(self, table):
        with engine_for(self.database_url or f"sqlite:///{self.home}/splinecat.sqlite3").connect() as connection:
            return connection.exec_driver_sql(f"SELECT COUNT(*) FROM {table}").scalar()

    def add_users(self, **roles):
        """Make a user of each name with its role, and return their API tokens."""
        code = f"""
from django.contrib.auth.models import Group, User
for name, role in {roles!r}.items():
    is_admin = role == "admin"
    user = User.objects.create(username=name, password={password_hash()!r}, is_superuser=is_admin, is_staff=is_admin)
    user.groups.set(Group.objects.filter(name=role))
    print(ApiToken.objects.issue(user, "test", 1))
"""
        return dict(zip(roles, self.python(code).split(), strict=True))

    @contextmanager
    def serving(self, command=None, pattern=r"running at (http://\S+)/"):
        """Yield the server's address. `self.log` has what it printed."""
        self.log = self.home.with_name(f"{uuid.uuid4().hex}.log")
        with self.log.open("w") as output:
            process = subprocess.Popen(
                command or self.command("serve", "--port", 0),
                env=self.environment,
                stdout=output,
                stderr=output,
                cwd=self.root,
            )
        try:
            deadline = time.monotonic() + 180
            while not (found := re.search(pattern, self.log.read_text())):
                assert process.poll() is None, self.log.read_text()
                assert time.monotonic() < deadline
                time.sleep(0.1)
            yield found[1]
        finally:
            process.terminate()
            process.wait()

    def serving_by_gunicorn(self, workers=1):
        pytest.importorskip("gunicorn")
        options = ["--bind", "127.0.0.1:0", "--workers", str(workers), "--threads", "4"]
        return self.serving([sys.executable, "-m", "gunicorn", "catalog.wsgi", *options], r"Listening at: (http://\S+)")


@contextmanager
def installation_in(folder, template=None):
    """On the kind of database that the tests run on: empty, or a copy of `template`."""
    if template:
        shutil.copytree(template.home, folder / "home")
    if not os.environ.get("TEST_DATABASE_URL"):
        yield Installation(folder / "home")
        return
    with scratch_database("TEST_DATABASE_URL", template and template.database_url) as url:
        yield Installation(folder / "home", url)
