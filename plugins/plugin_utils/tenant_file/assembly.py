"""From a tenant's own keys to its description: with its packages and its roster."""

from __future__ import annotations

import functools
import os
from typing import Any, Callable

from ansible.errors import AnsibleError

from ...module_utils.edge.origins import origin_of, placed
from ...module_utils.tenant.description import EXTENDS, PRUNE, ROSTER, RULES
from ...module_utils.tenant.layers.packages import merge_layers, merged_settings
from ...module_utils.tenant.patterns import Patterns
from ..ansible_internals import lookup_plugin, never_templated
from .document import Document
from .extends import Packages
from .layer import Layer
from .values import Templating

# With these, fewer users mean fewer members or seats too.
_DEPEND_ON_USERS = (EXTENDS, RULES, PRUNE)


class Assembly:
    """Raises InputError for a faulty package. What is wrong with the roster is in `problems`."""

    def __init__(self, own: Layer, host: Templating, documents: dict[str, Document], locate: Callable[[str], str]) -> None:
        self.own = own
        self.problems: list[str] = []
        self._host = host
        self.packages = Packages(host, documents, functools.cache(self._seen_by_packages)).of(own, locate)
        keys = {**own.keys, **self._roster()}
        keys.pop(EXTENDS, None)
        self.tenant = merge_layers([*(package.keys for package in self.packages), keys]) if self.packages else keys

    def _seen_by_packages(self) -> dict[str, Any]:
        """The tenant's customer, and the variables of its file, which beat a package's own."""
        values = self.own.values
        variables = values.as_variables(name for name in values.pairs if name.startswith("_")) if values else {}
        return {**variables, "tenant_customer": never_templated(self.own.keys.get("tenant_customer", {}))}

    def _roster(self) -> dict[str, Any]:
        layers = [*self.packages, self.own]
        settings = merged_settings([layer.keys for layer in layers])
        path, options = settings.get("tenant_users_file"), settings.get("tenant_users_file_options") or {}
        if not (path and isinstance(path, str) and isinstance(options, dict)):
            return {}
        named_by = [layer for layer in layers if "tenant_users_file" in layer.keys][-1]
        if named_by.document and os.path.isfile(named_by.beside(path)):
            path = named_by.beside(path)
        lookup = lookup_plugin("cloudportal.cpsm.roster", self._host.loader, self._host.templar)
        variables = {**self._host.variables, "tenant_customer": never_templated(self.own.keys.get("tenant_customer"))}
        try:
            users = lookup.read([path], variables, options, origins=True)
        except AnsibleError as error:
            self.problems.append(str(error))  # caught here, because Ansible buries a lookup's error under several of its own
            return {}
        settings[PRUNE] = Patterns(settings.get(PRUNE), PRUNE)
        if not users and (used := [key for key in _DEPEND_ON_USERS if settings.get(key)]):
            problem = (
                f"{path} holds no users, and with {used[0]} that could take things away. Check that it is the right file, and "
                "that it is whole. While there is nobody, leave tenant_users_file out."
            )
            self.problems.append(placed(problem, origin_of(settings, "tenant_users_file")))
        return {ROSTER: users}
