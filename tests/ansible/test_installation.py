import re
import socket
import tarfile

import pytest

from support.harness import ROOT


def run_demo(ansible, plain, source):
    installed = str(ansible.folder / "installed")
    ansible.run("ansible-galaxy", "collection", "install", source, ANSIBLE_COLLECTIONS_PATH=installed)
    output = ansible.playbook("demo", "-v", ANSIBLE_COLLECTIONS_PATH=installed)
    assert "+++ after: User 'kim'" in output
    assert "The second run changed nothing." in output
    assert not plain.log  # which is where CPSM_URL points
    port = int(re.search(r'api_url": "http://127.0.0.1:(\d+)', output)[1])
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", port))


def test_from_the_tarball(ansible, plain):
    ansible.run("ansible-galaxy", "collection", "build", str(ROOT))
    (tarball,) = ansible.folder.glob("*.tar.gz")
    with tarfile.open(tarball) as archive:
        names = archive.getnames()
    assert {name.split("/")[0] for name in names} == {
        *("MANIFEST.json", "FILES.json", "README.md", "CHANGELOG.md", "LICENSE", "requirements.txt"),
        *("changelogs", "docs", "examples", "meta", "playbooks", "plugins", "roles"),
    }
    assert not [name for name in names if "__pycache__" in name or "/." in name]
    run_demo(ansible, plain, str(tarball))


def test_from_a_git_url(ansible, plain):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git clone")
    run_demo(ansible, plain, f"git+file://{ROOT}")
