import pytest
from hypothesis import HealthCheck, settings

from tests.installation import installation_in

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
def set_up_template(tmp_path_factory):
    with installation_in(tmp_path_factory.mktemp("template")) as template:
        template.run("setup")
        yield template


@pytest.fixture
def site(set_up_template, tmp_path):
    """An installation of its own, set up and otherwise empty."""
    with installation_in(tmp_path, set_up_template) as installation:
        yield installation
