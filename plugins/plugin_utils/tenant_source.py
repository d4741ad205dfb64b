"""Getting a tenant's description from where only the controller can: a tenant file, the host's variables, a spreadsheet."""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Mapping
from typing import Any

from ansible.errors import AnsibleError
from ansible.utils.display import Display

from ..module_utils.api.errors import InputError, listing, separately
from ..module_utils.edge.origins import SOURCES
from ..module_utils.operations.tenant import FILE_KEYS, REFUSAL, RUN_KEYS, read_variables
from ..module_utils.secrets import Mask, find_secrets
from ..module_utils.tenant.description import ROSTER, VARIABLES, Description
from ..module_utils.tenant.offline import offline_problems
from .ansible_internals import extra_variables, lookup_plugin
from .safeguards import SAFEGUARDS, safer
from .tenant_file.document import Document
from .tenant_file.layer import read_layer, unknown_keys
from .tenant_file.values import Templating, Values
from .variables import misspelt

_OURS = re.compile("tenants?_(?!offboard_)")
_STRICT_BY_DEFAULT = "_tenant_strict_by_default"  # the role says no, and the playbooks yes


class TenantSource:
    """Describes one tenant, with one host's variables. The templar may be that of another host."""

    def __init__(
        self, loader: Any, templar: Any, variables: Mapping[str, Any], documents: dict[str, Document] | None = None
    ) -> None:
        """`documents` are files by absolute path, which are taken in place of what is on the disk. Packages are added to
        them, so that a fleet reads each once."""
        self._loader = loader
        self._host = Templating(loader, templar, variables)
        self._documents = {} if documents is None else documents
        self.own: dict[str, Any] = {}  # what the tenant file itself says, in its order
        self.vaulted: list[str] = []  # the values of !vault in the files
        self._variables = variables
        self.problems: list[str] = []

    def describe(self, tenant: Any, src: str | None) -> Any:
        """The option `tenant`, with the users of its spreadsheet. Raises InputError with every problem that it sees."""
        if tenant is None:
            tenant = self._from_file(src) if src else self._from_variables()
        elif isinstance(tenant, dict):
            self.add_roster(tenant, None)
        if self.problems:
            try:
                read_variables(tenant)
            except InputError as error:
                self.problems.append(str(error))
            raise InputError(Mask(find_secrets(tenant)).apply(" ".join([REFUSAL, *self.problems])))
        return tenant

    def _from_variables(self) -> dict[str, Any]:
        names = [str(name) for name in self._variables if _OURS.match(str(name))]
        # Ansible ignores a variable that nothing reads, and a lost list of users would make them all unlisted.
        self.problems += misspelt(names, [*FILE_KEYS, "tenant_src"], VARIABLES)
        run = self._templated({name: self._variables[name] for name in (*RUN_KEYS, "tenant_src") if name in names})
        in_playbook = self._variables.get(_STRICT_BY_DEFAULT, True) is not False
        if in_playbook and "expect_plan" in self._variables and "tenant_expect_plan" not in run:
            self.problems.append("expect_plan is not a variable of this playbook. Write tenant_expect_plan.")
        src = str(run.pop("tenant_src")) if "tenant_src" in run else None
        if src is not None and "tenant_customer" in names and not in_playbook:
            self._pass_over(src)
            src = None
        if src is not None:
            tenant = self._with_safeguards(self._from_file(self._located(src)), names)
        elif "tenant_customer" in names:
            tenant = self._templated({name: self._variables[name] for name in VARIABLES if name in names})
            self.add_roster(tenant, None)
        else:
            raise InputError(" ".join([*self.problems, "No tenant is described. Give its file, as in -e tenant_src=acme.yml."]))
        return {"tenant_strict": in_playbook, **tenant, **run}

    def _pass_over(self, src: str) -> None:
        """A play that describes the tenant in variables may have a tenant_src of its own, such as their source."""
        path, described = self._located(src), None
        with contextlib.suppress(InputError):
            values = Values(self._document(path), self._host)
            described = values.of(values.pairs.keys() & {"tenant_customer"}).get("tenant_customer")
        if described is not None:
            both = {"file": described, **self._templated({"variable": self._variables["tenant_customer"]})}
            if len({str(item.get("name")).lower() for item in both.values() if isinstance(item, dict)}) > 1:
                self.problems.append(f"tenant_customer and tenant_src ({src}) describe different customers. Give only one.")
                return
        Display().warning(f"tenant_customer is set, so the variables describe the tenant, and tenant_src ({src}) is not used.")

    def _with_safeguards(self, tenant: dict[str, Any], names: list[str]) -> dict[str, Any]:
        """Beside a tenant file, a variable can only hold back what happens to unlisted users."""
        extra = extra_variables(self._loader)  # a role's default looks like a variable that is set to it
        given = [
            name for name in names if name in VARIABLES and (name in extra or _is_set(self._variables[name], VARIABLES[name]))
        ]
        guards = self._templated({name: self._variables[name] for name in given if name in SAFEGUARDS})
        if ignored := [name for name in given if name not in SAFEGUARDS]:
            Display().warning(f"With tenant_src, the file describes the tenant. These are ignored: {listing(ignored)}.")
        return {**tenant, **safer(tenant, guards, Display().warning)} if guards else tenant

    def _located(self, path: str) -> str:
        if not path.strip():
            raise InputError("tenant_src is blank. Give the path of a tenant file.")
        folders = [*self._variables.get("ansible_search_path", ()), os.getcwd()]
        places = [
            os.path.join(folder, inside, os.path.expanduser(path)) for folder in folders for inside in ("vars", "files", "")
        ]
        return os.path.abspath(next(filter(os.path.isfile, places), places[-1]))

    def _document(self, path: str) -> Document:
        return self._documents.get(os.path.abspath(path)) or Document.read(path, self._loader)

    def _from_file(self, path: str) -> dict[str, Any]:
        try:
            values = Values(self._document(path), self._host)
            self.own = read_layer(values)
        except InputError as error:
            raise InputError(f"{REFUSAL} {error}") from None
        self.problems += unknown_keys(values)
        self.vaulted += values.vaulted
        for warning in values.document.warnings:
            Display().warning(warning)
        tenant = {key: value for key, value in self.own.items() if key != SOURCES}
        self.add_roster(tenant, os.path.dirname(path))
        return tenant

    def _templated(self, data: dict[str, Any]) -> dict[str, Any]:
        try:
            return dict(self._host.render(data))
        except AnsibleError as error:
            raise InputError(f"{REFUSAL} The description could not be templated: {error.message}") from None

    def add_roster(self, tenant: dict[str, Any], folder: str | None) -> None:
        path, options = tenant.get("tenant_users_file"), tenant.get("tenant_users_file_options") or {}
        if not (path and isinstance(path, str) and isinstance(options, dict)):
            return
        if folder and os.path.isfile(os.path.join(folder, path)):
            path = os.path.join(folder, path)
        roster = lookup_plugin("cloudportal.cpsm.roster", self._loader, self._host.templar)
        try:
            tenant[ROSTER] = roster.run([path], {**self._variables, "tenant_customer": tenant.get("tenant_customer")}, **options)
        except AnsibleError as error:
            self.problems.append(str(error))  # caught here, because Ansible buries a lookup's error under several of its own


def tenant_problems(tenant: Mapping[str, Any]) -> list[str]:
    """What can be found wrong without a server. Keys that are not a tenant's are somebody's own variables."""
    try:
        variables = read_variables({key: value for key, value in tenant.items() if key in FILE_KEYS or key == ROSTER})
    except InputError as error:
        problems = separately(str(error))
    else:
        problems = offline_problems(Description.of(variables))
    return list(Mask(find_secrets(dict(tenant))).apply(problems))


def _is_set(value: Any, rules: Mapping[str, Any]) -> bool:
    """Whether a variable is more than the role's default."""
    return str(value) != str(rules["default"]) if "default" in rules else bool(value)
