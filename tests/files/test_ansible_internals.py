"""Says which of Ansible's private names has moved."""

import importlib
import inspect
import re

import pytest
from ansible.vars.manager import VariableManager

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.ansible_internals import file_of
from support.files import loader
from support.harness import ROOT

USED = [
    "ansible.context:CLIARGS",
    "ansible.plugins.loader:lookup_loader.get",
    "ansible.utils.vars:load_extra_vars",
    "ansible.parsing.vault:is_encrypted",
    "ansible.plugins.action:ActionBase._compute_environment_string",
    "ansible.plugins.action:ActionBase._find_needle",
    "ansible.plugins.action:ActionBase._remove_tmp_path",
    "ansible.plugins.action:ActionBase._execute_module",
    "ansible.plugins.loader:action_loader.get",
    "ansible.playbook.task:Task.get_ds",
    "ansible.playbook.task:Task.get_play",
    "ansible.playbook.task:Task.get_variable_manager",
    "ansible.inventory.host:Host.set_variable",
    "ansible.plugins.lookup:LookupBase._flatten",
    "ansible.plugins.inventory:BaseInventoryPlugin._read_config_data",
    "ansible.plugins.inventory:Constructable._set_composite_vars",
    "ansible.plugins.inventory:Constructable._add_host_to_composed_groups",
    "ansible.plugins.inventory:Constructable._add_host_to_keyed_groups",
]
ONLY_THERE = re.compile(r"ansible\._internal|CLIARGS|lookup_loader|load_extra_vars|unsafe_proxy|trust_as_template|\._vault\b")


@pytest.mark.parametrize("name", USED)
def test_ansible_still_has(name):
    module, attributes = name.split(":")
    found = importlib.import_module(module)
    for attribute in attributes.split("."):
        assert hasattr(found, attribute), f"{name} has moved. See plugins/plugin_utils/ansible_internals.py."
        found = getattr(found, attribute)


def test_the_loader_still_has_its_vault():
    assert hasattr(getattr(loader(), "_vault", None), "decrypt"), "DataLoader._vault has moved."


def test_the_variable_manager_still_gives_another_hosts_variables():
    assert hasattr(VariableManager(), "_inventory"), "VariableManager._inventory has moved."
    assert {"play", "host", "task", "_hosts", "_hosts_all"} <= inspect.signature(VariableManager.get_vars).parameters.keys()


def test_a_variable_still_knows_its_file(tmp_path):
    (tmp_path / "vars.yml").write_text("paths: [a]")
    assert file_of(loader().load_from_file(str(tmp_path / "vars.yml"))["paths"]) == str(tmp_path / "vars.yml")


def test_no_other_file_uses_them():
    users = [path.name for path in (ROOT / "plugins").rglob("*.py") if ONLY_THERE.search(path.read_text())]
    assert users == ["ansible_internals.py"]
