"""The hosts of a play, each with its own variables, as one task that runs once sees them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ansible.errors import AnsibleError

from ...module_utils.api.errors import InputError
from ..extra_vars import typed_text
from ..tenant_file.values import Templating


class Host:
    def __init__(self, name: str, templating: Templating) -> None:
        self.name = name
        self.variables: Mapping[str, Any] = templating.variables
        self._templating = templating

    def text(self, variable: str) -> str:
        """Blank if the variable is not set."""
        if variable not in self.variables:
            return ""
        try:
            (value,) = self._templating.render([self.variables[variable]]) or [None]
        except AnsibleError as error:
            raise InputError(f"{variable} could not be templated: {error.message}") from None
        return (typed_text(variable, value) or ("" if value is None else str(value))).strip()


def with_descriptions(hosts: Sequence[Host]) -> list[Host]:
    """An inventory of customers also has those that nobody describes. Any other host must have a description."""
    described = [
        host
        for host in hosts
        if "cpsm_name" not in host.variables or "tenant_customer" in host.variables or "tenant_src" in host.variables
    ]
    if not described:
        raise InputError(
            "No customer has a tenant_customer. Put each tenant's file in host_vars/CODE.yml, with the code in the server's "
            "letter case."
        )
    return described
