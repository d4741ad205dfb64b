# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
name: connection_options
short_description: The controller's CPSM_* variables as module options
version_added: 1.1.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - A task on a jump host does not see the controller's environment. Give it this lookup's result as the action group's defaults.
  - Unlike a task's C(environment), options are not printed under C(-vvv).
  - The result holds the password, so do not print it.
options:
  ca_path:
    description: Where the host that makes the requests has the CA certificates. It replaces E(CPSM_CA_PATH).
    type: str
    vars:
      - name: cpsm_ca_path
  secret_properties:
    description: Passed on as the modules' option of that name.
    type: raw
    version_added: 1.2.0
    vars:
      - name: tenant_secret_properties
"""

EXAMPLES = r"""
- name: Onboard a tenant through a jump host
  hosts: jump
  gather_facts: false
  module_defaults:
    group/cloudportal.cpsm.cpsm: "{{ lookup('cloudportal.cpsm.connection_options') }}"
  roles: [cloudportal.cpsm.tenant]
"""

RETURN = r"""
_raw:
  description: One mapping, with an option for each variable that is set and not empty.
  type: list
  elements: dict
"""

import os
from typing import Any

from ansible.plugins.lookup import LookupBase

from ..module_utils.api.connection import ENVIRONMENT


class LookupModule(LookupBase):  # type: ignore[misc]
    def run(self, terms: list[Any], variables: dict[str, Any] | None = None, **options: Any) -> list[dict[str, str]]:
        self.set_options(var_options=variables, direct=options)
        connection = {option: os.environ[name] for option, name in ENVIRONMENT.items() if os.environ.get(name)}
        if ca_path := self.get_option("ca_path"):
            connection["ca_path"] = self._templar.template(ca_path)
        if names := self.get_option("secret_properties"):
            connection["secret_properties"] = self._templar.template(names)
        return [connection]
