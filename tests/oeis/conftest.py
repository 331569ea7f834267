import pytest

from tests.oeis_site import open_site


@pytest.fixture
def site():
    with open_site() as opened:
        yield opened
