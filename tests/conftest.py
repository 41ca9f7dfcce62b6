import gc
import os
from itertools import filterfalse

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

from tests.installation import Installation, installation_in

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=400,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def set_up_template(tmp_path_factory, worker_id):
    """To copy. On SQLite the first worker that needs it sets it up for all."""
    if os.environ.get("TEST_DATABASE_URL"):
        with installation_in(tmp_path_factory.mktemp("template")) as template:
            template.run("setup")
            yield template
        return
    own = tmp_path_factory.getbasetemp()
    shared = own if worker_id == "master" else own.parent
    template = Installation(shared / "template")
    with FileLock(shared / "template.lock"):
        if not (shared / "template.ready").exists():
            template.run("setup")
            (shared / "template.ready").touch()
    yield template


@pytest.fixture
def site(set_up_template, tmp_path):
    """An installation of its own, set up and otherwise empty."""
    with installation_in(tmp_path, set_up_template) as installation:
        yield installation


def pytest_addoption(parser):
    parser.addoption("--exhaustive", action="store_true", help="also run the tests marked sweep or slow")


def pytest_collection_finish():
    """Thousands of collected tests and their modules stay, and would be searched for garbage again and again."""
    gc.freeze()
    gc.set_threshold(20_000, 10, 10)


def pytest_collection_modifyitems(config, items):
    def is_long(item):
        return item.get_closest_marker("sweep") or item.get_closest_marker("slow")

    if not config.getoption("exhaustive"):
        config.hook.pytest_deselected(items=list(filter(is_long, items)))
        items[:] = filterfalse(is_long, items)
