import re
import shutil
import socket
import tarfile

import pytest

from support.harness import ROOT


def install_and_use(ansible, plain, source):
    installed = ansible.folder / "installed"
    ansible.run("ansible-galaxy", "collection", "install", source, ANSIBLE_COLLECTIONS_PATH=str(installed))
    run_demo(ansible, plain, str(installed))
    run_example_fleet(ansible, plain, installed)


def run_demo(ansible, plain, installed):
    output = ansible.playbook("demo", "-v", ANSIBLE_COLLECTIONS_PATH=installed)
    assert "+++ after: User 'kim'" in output
    assert "The second run changed nothing." in output
    assert not plain.log  # which is where CPSM_URL points
    port = int(re.search(r'api_url": "http://127.0.0.1:(\d+)', output)[1])
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", port))


def run_example_fleet(ansible, plain, installed):
    example = installed / "ansible_collections/cloudportal/cpsm/examples/fleet"
    shutil.copytree(example, ansible.folder, dirs_exist_ok=True)
    file = ansible.folder / "tenants/CEDAR.yml"
    committed = file.read_text()

    def writes_of(playbook):
        start = len(plain.log)
        ansible.playbook(playbook, "-i", "tenants.cpsm.yml", ANSIBLE_COLLECTIONS_PATH=str(installed))
        return plain.writes(start)

    assert not writes_of("fleet_plan")
    assert writes_of("fleet_apply")
    plain.run("contact", customer="CEDAR", name="Timber", email="orders@timber.example")
    cedar = plain.world.customers["cedar"]

    assert not writes_of("fleet_adopt")
    assert "orders@timber.example" in file.read_text()
    assert not writes_of("fleet_apply")
    assert len(cedar.contacts) == 1

    file.write_text(committed)
    assert len(writes_of("fleet_apply")) == 1
    assert not cedar.contacts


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
    install_and_use(ansible, plain, str(tarball))


def test_from_a_git_url(ansible, plain):
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git clone")
    install_and_use(ansible, plain, f"git+file://{ROOT}")
