# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
name: play_hosts
short_description: A host pattern that must match a host
version_added: 1.1.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Ansible skips a play that matches no host, and ends with status 0. With this lookup in C(hosts), the run fails instead.
  - It takes C(--limit) into account.
options:
  _terms:
    description: Host patterns, or lists of them.
    type: list
    elements: raw
    required: true
"""

EXAMPLES = r"""
- name: Check every customer, and fail if the inventory has none
  hosts: "{{ query('cloudportal.cpsm.play_hosts', 'cpsm_customers') }}"
  gather_facts: false
  roles: [cloudportal.cpsm.tenant]
"""

RETURN = r"""
_list:
  description: The patterns.
  type: list
  elements: str
"""

from typing import Any

from ansible.errors import AnsibleLookupError
from ansible.inventory.manager import InventoryManager
from ansible.plugins.lookup import LookupBase

from ..plugin_utils.ansible_internals import command_line


class LookupModule(LookupBase):  # type: ignore[misc]
    def run(self, terms: list[Any], variables: dict[str, Any], **options: Any) -> list[str]:
        patterns = [str(pattern) for pattern in self._flatten(terms)]
        if any(command_line(option) for option in ("syntax", "listtasks", "listtags")):
            return patterns  # these need no inventory, and ansible-lint gives none
        inventory = InventoryManager(self._loader, parse=False)
        for group, hosts in variables["groups"].items():
            inventory.add_group(group)
            for host in hosts:
                inventory.add_host(host, group)
        shown = ",".join(patterns)
        if not inventory.get_hosts(patterns):
            raise AnsibleLookupError(
                f"No host matches '{shown}', so nothing was done. Check the pattern, and any warning above about the inventory."
            )
        limit = variables.get("ansible_limit")
        inventory.subset(limit or None)
        if not inventory.get_hosts(patterns):
            raise AnsibleLookupError(
                f"The limit '{limit}' leaves no host of '{shown}', so nothing was done. Change the limit, or cpsm_hosts."
            )
        return patterns
