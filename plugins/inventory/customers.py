# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
name: customers
short_description: CPSM customers as hosts
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Makes each customer a host with a local connection, named by its short code.
  - The file's name must end in C(.cpsm.yml) or C(.cpsm.yaml).
  - Every host is in C(cpsm_customers), and in groups such as C(status_provisioned), C(reseller_CSP) and C(service_HE).
  - Its variables are C(cpsm_name), C(cpsm_id), C(cpsm_full_name), C(cpsm_billing_id), C(cpsm_primary_domain), C(cpsm_parent),
    C(cpsm_location), C(cpsm_status), C(cpsm_enabled), C(cpsm_approval_pending) and C(cpsm_services).
  - Credentials enter neither host variables nor the cache, so tasks need their own, usually from the same environment variables.
extends_documentation_fragment:
  - cloudportal.cpsm.connection.login
  - ansible.builtin.constructed
  - ansible.builtin.inventory_cache
options:
  plugin:
    description: Marks the file as one for this plugin.
    type: str
    required: true
    choices: [cloudportal.cpsm.customers]
  filters:
    description: Only customers that match exactly, as in O(cloudportal.cpsm.cpsm_info#module:filters).
    type: dict
    default: {}
"""

EXAMPLES = r"""
# fleet.cpsm.yml
plugin: cloudportal.cpsm.customers
filters:
  status: Provisioned
groups:
  billed: cpsm_billing_id != ''
"""

import hashlib
import json
import os
import re
import sys
from typing import Any

from ansible.errors import AnsibleParserError
from ansible.plugins.inventory import BaseInventoryPlugin, Cacheable, Constructable
from ansible.utils.display import Display

from ..module_utils.api.connection import ENVIRONMENT
from ..module_utils.api.documents import text
from ..module_utils.api.provisioning import NOT_PROVISIONED, status_of
from ..module_utils.edge.arguments import plain
from ..module_utils.edge.runner import execute
from ..module_utils.operations.info import Reader
from ..module_utils.resources.scope import find_services
from ..module_utils.session import Operation, Session
from ..plugin_utils.ansible_internals import never_templated

_FIELDS = (
    "name",
    "id",
    "full_name",
    "billing_id",
    "primary_domain",
    "parent",
    "location",
    "status",
    "enabled",
    "approval_pending",
)


def _read_customers(session: Session, options: dict[str, Any]) -> dict[str, Any]:
    def with_services(customer: dict[str, Any]) -> dict[str, Any]:
        rows = find_services(session, customer["name"])
        services = dict.fromkeys(text(row, "name") for row in rows if status_of(row) != NOT_PROVISIONED)
        return {**{field: customer.get(field) for field in _FIELDS}, "services": list(services)}

    customers = Reader(session, {"gather": ["customers"], "detail": "full", "filters": options["filters"]}).customers()
    return {"customers": session.each(with_services, customers)}


class InventoryModule(BaseInventoryPlugin, Constructable, Cacheable):  # type: ignore[misc]
    NAME = "cloudportal.cpsm.customers"

    def verify_file(self, path: str) -> bool:
        return bool(super().verify_file(path)) and path.endswith((".cpsm.yml", ".cpsm.yaml"))

    def parse(self, inventory: Any, loader: Any, path: str, cache: bool = True) -> None:
        super().parse(inventory, loader, path, cache)
        given = self._read_config_data(path)
        # Only what the file gives: the rest comes from the environment or the defaults, as for a module.
        arguments = plain({option: self.templar.template(given[option]) for option in ENVIRONMENT if option in given})
        arguments["filters"] = plain(self.get_option("filters"))
        source = [arguments.get(option) or os.environ.get(ENVIRONMENT[option]) for option in ("api_url", "api_username")]
        key = f"{self.get_cache_key(path)}_{hashlib.sha256(json.dumps([source, arguments['filters']]).encode()).hexdigest()[:12]}"
        customers = self._cache.get(key) if cache and self.get_option("cache") else None
        if customers is None:
            customers = self._fetch(arguments)
            if self.get_option("cache"):
                self._cache[key] = customers
        for customer in customers:
            self._add(customer)

    def _fetch(self, arguments: dict[str, Any]) -> Any:
        result = execute(Operation(_read_customers, {"filters": {"type": "dict"}}), arguments)
        for warning in result.get("warnings", ()):
            Display().warning(warning)
        if result.get("failed"):
            raise AnsibleParserError(result["msg"])
        return result["customers"]

    def _add(self, customer: dict[str, Any]) -> None:
        host = customer["name"]
        if not re.fullmatch(r"[\w.-]+", host):
            Display().warning(f"Customer {customer['id']} is left out, because its code is not a valid host name.")
            return
        variables = {f"cpsm_{field}": never_templated(value) for field, value in customer.items()}
        groups = ["cpsm_customers", f"status_{customer['status'].lower()}", *(f"service_{name}" for name in customer["services"])]
        for group in [*groups, *([f"reseller_{customer['parent']}"] if customer["parent"] else [])]:
            self.inventory.add_host(host, self.inventory.add_group(re.sub(r"\W", "_", group, flags=re.ASCII)))
        for name, value in {**variables, "ansible_connection": "local", "ansible_python_interpreter": sys.executable}.items():
            self.inventory.set_variable(host, name, value)
        strict = self.get_option("strict")
        self._set_composite_vars(self.get_option("compose"), variables, host, strict)
        self._add_host_to_composed_groups(self.get_option("groups"), variables, host, strict)
        self._add_host_to_keyed_groups(self.get_option("keyed_groups"), variables, host, strict)
