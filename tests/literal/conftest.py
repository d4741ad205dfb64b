import pytest

from support.harness import Cpsm


@pytest.fixture
def literal():
    with Cpsm("literal") as server:
        yield server
