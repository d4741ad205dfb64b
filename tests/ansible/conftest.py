import pytest

from support.commands import Ansible


@pytest.fixture
def ansible(tmp_path, plain):
    """Commands that start in an empty folder and talk to the `plain` server."""
    return Ansible(tmp_path, plain)
