"""A server's connections to PostgreSQL: their kept plans, and their end."""

import pytest

from tests.installation import Installation, scratch_database

ASKING = """
import io
from django.db import connection
from catalog.wsgi import application

def get():
    answer = []
    request = {"REQUEST_METHOD": "GET", "PATH_INFO": "/datasheet/", "QUERY_STRING": "d=W45x2x21x9g"}
    request |= {"HTTP_HOST": "localhost", "wsgi.url_scheme": "http", "wsgi.input": io.BytesIO()}
    application(request, lambda status, headers: answer.append(status[:3])).close()
    return answer[0]

def value(query):
    return connection.connection.execute(query).fetchone()[0]
"""
KEPT = "print(get(), get(), value('SELECT COUNT(*) > 0 FROM pg_prepared_statements'))"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with scratch_database("TEST_POSTGRES_URL") as url:
        installation = Installation(tmp_path_factory.mktemp("home"), url)
        installation.run("setup")
        yield installation


def test_plans_are_kept_unless_a_pooler_is_between(site):
    assert site.python(ASKING + KEPT) == "200 200 True"
    # A pooler tells the client a process id of its own making.
    pooled = "import psycopg\npsycopg.ConnectionInfo.backend_pid = 1\n"
    assert site.python(pooled + ASKING + KEPT) == "200 200 False"


def test_a_connection_that_the_server_has_just_ended_fails_no_request(site):
    ending = """
import psycopg
from catalog import postgresql
postgresql._TRUSTED_SECONDS = 3600
first, pid = get(), value("SELECT pg_backend_pid()")
with psycopg.connect(**connection.get_connection_params()) as other:
    other.execute("SELECT pg_terminate_backend(%s, 10000)", [pid])
print(first, get(), value("SELECT pg_backend_pid()") != pid)
"""
    assert site.python(ASKING + ending) == "200 200 True"
