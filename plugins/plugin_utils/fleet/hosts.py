"""Matching a folder of tenant files with the hosts of a play. A job slice sees only some of the hosts, but all of the files."""

from __future__ import annotations

import dataclasses
import functools
import pathlib
from collections.abc import Mapping, Sequence
from typing import Any, Callable

from ansible.errors import AnsibleError

from ...module_utils.api.connection import ENVIRONMENT
from ...module_utils.api.errors import InputError, listing
from ...module_utils.caching import cached_property
from ..ansible_internals import host_variables
from ..tenant_file.values import Templating
from ..tenant_folder import tenant_files


class TenantHost:
    """A tenant file, with the variables that the task would have on the host of its name."""

    def __init__(self, code: str, path: str, variables: Callable[[], Mapping[str, Any]], first: Templating) -> None:
        """`first` is that of the host on which the task runs."""
        self.code = code
        self.path = path
        self._variables = variables
        self._first = first

    @cached_property
    def variables(self) -> dict[str, Any]:
        """With these, TenantSource reads the file as the playbooks do."""
        return {**self._variables(), "tenant_src": self.path, "tenant_expect_customer": self.code}

    def value(self, name: str) -> Any:
        """One of its variables, or None."""
        if name not in self.variables:
            return None
        try:
            return (
                Templating(self._first.loader, self._first.templar, self.variables).render({name: self.variables[name]}).get(name)
            )
        except AnsibleError as error:
            raise InputError(f"{name} of {self.code} could not be templated: {error.message}") from None

    def connection(self) -> dict[str, Any]:
        """The connection options that are its own. They go over those of the task."""
        own = self.value("fleet_connection") or {}
        if not isinstance(own, dict) or own.keys() - ENVIRONMENT.keys():
            raise InputError(f"fleet_connection of {self.code} must be a mapping with some of {', '.join(ENVIRONMENT)}.")
        ca_path = self.value("cpsm_ca_path")
        return {"ca_path": ca_path, **own} if ca_path else own


@dataclasses.dataclass(frozen=True)
class Fleet:
    folder: pathlib.Path
    chosen: list[TenantHost]
    others: list[TenantHost]  # outside the limit or the slice
    notes: list[str]  # what is passed over, for the person who runs it


def fleet_of_folder(folder: str, first: Templating) -> Fleet:
    """Every file, each with the same variables."""
    place, files = _files(folder)
    return Fleet(place, [TenantHost(code, path, lambda: first.variables, first) for code, path in files.items()], [], [])


def fleet_of_hosts(folder: str, hosts: Sequence[str], task: Any, first: Templating, customers: Callable[[], list[str]]) -> Fleet:
    """The files of these hosts. `customers` lists the server's codes. Raises InputError where files and inventory disagree."""
    (place, files), variables = _files(folder), first.variables
    _require_the_servers_spelling(files, variables["groups"].get("cpsm_customers", ()))
    # Without a choice of hosts this is a job slice, which may well have no work.
    if (variables.get("ansible_limit") or "cpsm_hosts" in variables) and not files.keys() & set(hosts):
        raise InputError(
            f"None of the chosen hosts has a tenant file, so nothing was done. There are files for {listing(files)}."
        )
    notes = [f"{host} has no description, and is passed over." for host in hosts if host not in files]
    notes += _account_for_files_without_hosts(files, variables, customers)

    def tenant(code: str) -> TenantHost:
        return TenantHost(code, files[code], functools.partial(host_variables, task, code, variables), first)

    chosen = set(hosts)
    return Fleet(
        place, [tenant(code) for code in files if code in chosen], [tenant(code) for code in files if code not in chosen], notes
    )


def _files(folder: str) -> tuple[pathlib.Path, dict[str, str]]:
    place = pathlib.Path(folder).expanduser().absolute()
    try:
        return place, tenant_files(place)
    except AnsibleError as error:
        raise InputError(error.message) from None


def _require_the_servers_spelling(files: Mapping[str, str], customers: Sequence[str]) -> None:
    named = {code.upper() for code in files}
    if miscased := [code for code in customers if code not in files and code.upper() in named]:
        raise InputError(
            f"The tenant file of {listing(miscased)} is named in another letter case. Rename it to the server's spelling."
        )


def _account_for_files_without_hosts(
    files: Mapping[str, str], variables: Mapping[str, Any], customers: Callable[[], list[str]]
) -> list[str]:
    known = {*variables.get("cpsm_tenant_codes", ()), *variables["groups"]["all"]}
    without_host = [code for code in files if code not in known]
    if not without_host:
        return []
    if "cpsm_tenant_codes" in variables:
        raise InputError(
            f"The inventory has no host for the tenant file of {listing(without_host)}. Sync it, and switch on Update on launch."
        )
    existing = set(customers())
    if unknown := [code for code in without_host if code not in existing]:
        raise InputError(
            f"{listing(unknown)}: there is a tenant file, but no customer has that code in that letter case. "
            "Rename the file, or for a new customer add an inventory source of the plugin cloudportal.cpsm.tenants."
        )
    return [
        f"Not in this job's inventory, and so left out: {', '.join(without_host)}. "
        "Unless another job slice has them, sync the inventory or check its filters."
    ]
