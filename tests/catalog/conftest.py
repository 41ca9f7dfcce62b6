from io import StringIO

import pytest
from django.contrib.auth.models import Group, User
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.utils import translation
from sqlalchemy import make_url

from catalog.curation import workflow
from catalog.curation.parts import save_link, save_part
from catalog.importing import jobs
from catalog.models import Link, Part
from tests.installation import installation_in, scratch_database


@pytest.fixture(scope="session")
def django_db_setup(set_up_template, django_test_environment, tmp_path_factory):
    """A copy of the database that the tests of processes start from."""
    with installation_in(tmp_path_factory.mktemp("catalog"), set_up_template) as copy:
        name = make_url(copy.database_url).database if copy.database_url else str(copy.home / "splinecat.sqlite3")
        connection.close()
        connection.settings_dict["NAME"] = name
        yield
        connection.close()


@pytest.fixture(autouse=True)
def in_one_process(db, monkeypatch):
    """Another process would not see the test's transaction, so imports run in this one."""
    monkeypatch.setattr(jobs, "launch", jobs.run)
    with translation.override("en"):
        yield


@pytest.fixture
def users():
    made = {
        role: User.objects.create_user(role, password="secret") for role in ("nobody", "viewer", "engineer", "curator")
    }
    for role, user in made.items():
        user.groups.set(Group.objects.filter(name=role))
    return made | {"admin": User.objects.create_superuser("admin")}


@pytest.fixture
def client_of(users):
    def signed_in(role):
        client = Client()
        if role != "anonymous":
            client.force_login(users[role])
        return client

    return signed_in


@pytest.fixture
def decide(users):
    def make(spline, action, successor=None, role="curator"):
        spline.refresh_from_db()
        workflow.decide([(spline.pk, spline.version)], action, users[role], "because", successor and successor.pk)
        spline.refresh_from_db()
        return spline

    return make


@pytest.fixture
def approve(users, decide):
    return lambda text: decide(workflow.propose(text, users["engineer"], "needed"), "approve")


@pytest.fixture
def add_part(users):
    def add(number, *texts, **fields):
        part = save_part(Part(number=number, **fields), users["engineer"], "")
        for index, text in enumerate(texts):
            save_link(Link(part=part, text=text, position=f"end {index + 1}"), users["engineer"], "")
        return Part.objects.get(pk=part.pk)

    return add


@pytest.fixture
def command():
    def run(*arguments):
        output = StringIO()
        call_command(*map(str, arguments), stdout=output, stderr=output)
        return output.getvalue()

    return run


@pytest.fixture
def load(tmp_path, command):
    def run(text, *options):
        (tmp_path / "list.csv").write_text(text, encoding="utf-8")
        return command("import_parts", tmp_path / "list.csv", *options)

    return run


@pytest.fixture(params=["sqlite", "TEST_POSTGRES_URL", "TEST_MARIADB_URL"])
def url(request, tmp_path):
    """Another database, of each kind."""
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path}/other.sqlite3"
    else:
        with scratch_database(request.param) as address:
            yield address
