"""Getting a tenant's description from where only the controller can: a tenant file, the host's variables, a spreadsheet."""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Mapping
from typing import Any, Callable

from ansible.errors import AnsibleError
from ansible.utils.display import Display

from ..module_utils.api.errors import InputError, listing, separately
from ..module_utils.edge.masking import masked_message, masked_messages
from ..module_utils.operations.tenant import FILE_KEYS, REFUSAL, RUN_KEYS, read_variables
from ..module_utils.secrecy import VAULTED
from ..module_utils.tenant.description import (
    EXTENDS,
    KEEP,
    NOTES,
    PRIVATE_KEYS,
    PRUNE,
    ROSTER,
    RULES,
    SUSPECT,
    VARIABLES,
    Description,
)
from ..module_utils.tenant.offline import offline_problems
from .ansible_internals import extra_variables, file_of
from .blanks import GATES, blank_options
from .safeguards import SAFEGUARDS, safer, without_revival
from .tenant_file.assembly import Assembly
from .tenant_file.document import Document
from .tenant_file.layer import Layer, stray_keys
from .tenant_file.values import DECODED_TWICE, Templating, Values, damaged_texts
from .variables import misspelt

_OURS = re.compile("tenants?_(?!offboard_)")
_STRICT_BY_DEFAULT = "_tenant_strict_by_default"  # the role says no, and the playbooks yes
_ROLE_DEFAULT = "{{ _tenant_default_"  # how the role gives a default that is not blank
_BLANK_BY_DEFAULT = [
    name for name, rules in VARIABLES.items() if "default" not in rules and name not in ("tenant_customer", PRUNE)
]
# A variable of one's own may be short for a later key: somebody may have had that name before.
_FIRST_KEYS = [name for name in VARIABLES if name not in (EXTENDS, RULES, PRUNE, KEEP, "tenant_secret_properties")]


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
        self.packages: list[dict[str, Any]] = []  # what each of its packages says, the weakest first
        self.in_fleet = "cpsm_name" in variables
        self._variables = variables
        self.problems: list[str] = []

    @property
    def vaulted(self) -> set[str]:
        """The texts of the description that came from Vault."""
        return self._host.trail.texts

    def describe(self, tenant: Any, src: str | None) -> Any:
        """The option `tenant`, with its packages and the users of its spreadsheet. Raises InputError."""
        if tenant is None:
            tenant = self._from_file(src) if src else self._from_variables()
        elif isinstance(tenant, dict):
            tenant = self.from_keys(tenant)
        if self.problems:
            try:
                read_variables(tenant)
            except InputError as error:
                self.problems.append(str(error))
            raise InputError(masked_message(" ".join([REFUSAL, *self.problems]), {"tenant": tenant}))
        return tenant

    def _from_variables(self) -> dict[str, Any]:
        names = [str(name) for name in self._variables if _OURS.match(str(name))]
        # Ansible ignores a variable that nothing reads, and a lost list of users would make them all unlisted.
        self.problems += misspelt(names, [*FILE_KEYS, "tenant_src"], _FIRST_KEYS)
        run = self._templated({name: self._variables[name] for name in (*RUN_KEYS, "tenant_src") if name in names})
        run.update(self._blank_gates())
        in_playbook = self._variables.get(_STRICT_BY_DEFAULT, True) is not False
        if in_playbook and "expect_plan" in self._variables and "tenant_expect_plan" not in run:
            self.problems.append("expect_plan is not a variable of this playbook. Write tenant_expect_plan.")
        src = str(run.pop("tenant_src")) if "tenant_src" in run else None
        if src is not None and "tenant_customer" in names and not in_playbook:
            self._pass_over(src)
            src = None
        if src is not None:
            tenant = self._with_safeguards(self._from_file(self.located(src)), names)
            if self.in_fleet and "tenant_revive" not in extra_variables(self._loader):
                run = without_revival(tenant, run, Display().warning)
        elif "tenant_customer" in names:
            tenant = self.from_keys(self._templated({name: self._variables[name] for name in self._given(names)}))
        else:
            raise InputError(" ".join([*self.problems, "No tenant is described. Give its file, as in -e tenant_src=acme.yml."]))
        return {"tenant_strict": in_playbook, **tenant, **run}

    def _blank_gates(self) -> dict[str, str]:
        """In a list, null is kept and `omit` is not."""
        given = self._templated({name: [self._variables[name]] for name in RUN_KEYS if name in GATES and name in self._variables})
        return blank_options({name: values[0] for name, values in given.items() if values}, str, self._variables)

    def _pass_over(self, src: str) -> None:
        """A play that describes the tenant in variables may have a tenant_src of its own, such as their source."""
        path, described = self.located(src), None
        with contextlib.suppress(InputError):
            values = Values(self._document(path), self._host)
            described = values.of(values.pairs.keys() & {"tenant_customer"}).get("tenant_customer")
        if described is not None:
            both = {"file": described, **self._templated({"variable": self._variables["tenant_customer"]})}
            if len({str(item.get("name")).lower() for item in both.values() if isinstance(item, dict)}) > 1:
                self.problems.append(f"tenant_customer and tenant_src ({src}) describe different customers. Give only one.")
                return
        Display().warning(f"tenant_customer is set, so the variables describe the tenant, and tenant_src ({src}) is not used.")

    def _given(self, names: list[str]) -> list[str]:
        """The variables that describe the tenant, but for the role's defaults, which must not beat a file or a package."""
        extra = extra_variables(self._loader)
        values = {name: self._variables[name] for name in names if name in VARIABLES}
        return [name for name, value in values.items() if name in extra or _is_set(name, value)]

    def _with_safeguards(self, tenant: dict[str, Any], names: list[str]) -> dict[str, Any]:
        """Beside a tenant file, a variable can only hold back what the run removes."""
        given = self._given(names)
        guards = self._templated({name: self._variables[name] for name in given if name in SAFEGUARDS})
        if ignored := [name for name in given if name not in SAFEGUARDS]:
            Display().warning(f"With tenant_src, the file describes the tenant. These are ignored: {listing(ignored)}.")
        return {**tenant, **safer(tenant, guards, Display().warning)} if guards else tenant

    def located(self, path: str, *first: str) -> str:
        if not path.strip():
            raise InputError("tenant_src is blank. Give the path of a tenant file.")
        folders = [*self._variables.get("ansible_search_path", ()), os.getcwd()]
        folders = [*first, *(os.path.join(folder, inside) for folder in folders for inside in ("vars", "files", ""))]
        places = [os.path.join(folder, os.path.expanduser(path)) for folder in folders]
        return os.path.abspath(next(filter(os.path.isfile, places), places[-1]))

    def _document(self, path: str) -> Document:
        return self._documents.get(os.path.abspath(path)) or Document.read(path, self._loader)

    def _from_file(self, path: str) -> dict[str, Any]:
        try:
            values = Values(self._document(path), self._host)
            self.problems += stray_keys(values)
            own = Layer.read(values)
            return self._assembled(own, own.beside)
        except InputError as error:
            raise InputError(" ".join([REFUSAL, *self.problems, str(error)])) from None

    def from_keys(self, keys: dict[str, Any]) -> dict[str, Any]:
        """A description that Ansible has read and templated."""
        source = file_of(self._variables.get(EXTENDS))
        first = [os.path.dirname(source)] if source else []
        if suspect := [[text, DECODED_TWICE] for text in damaged_texts({**keys, ROSTER: None})]:
            keys = {**keys, SUSPECT: suspect}
        try:
            return self._assembled(Layer(keys), lambda path: self.located(path, *first))
        except InputError as error:
            raise InputError(" ".join([REFUSAL, *self.problems, str(error)])) from None

    def _assembled(self, own: Layer, locate: Callable[[str], str]) -> dict[str, Any]:
        assembly = Assembly(own, self._host, self._documents, locate)
        self.own, self.packages = own.keys, [package.keys for package in assembly.packages]
        self.problems += assembly.problems
        vaulted = self._host.trail.places(assembly.tenant)
        return {**assembly.tenant, VAULTED: vaulted} if vaulted else assembly.tenant

    def _templated(self, data: dict[str, Any]) -> dict[str, Any]:
        try:
            return dict(self._host.render(data))
        except AnsibleError as error:
            raise InputError(f"{REFUSAL} The description could not be templated: {error.message}") from None


def tenant_problems(tenant: Mapping[str, Any]) -> list[str]:
    """What can be found wrong without a server. Keys that are not a tenant's are somebody's own variables."""
    try:
        variables = read_variables({key: value for key, value in tenant.items() if key in FILE_KEYS or key in PRIVATE_KEYS})
    except InputError as error:
        problems = separately(str(error))
    else:
        problems = offline_problems(Description.of(variables))
        for note in masked_messages(variables.get(NOTES) or [], tenant):
            Display().warning(note)
    return masked_messages(problems, tenant)


def _is_set(name: str, value: Any) -> bool:
    if isinstance(value, str) and value.startswith(_ROLE_DEFAULT):
        return False
    return name not in _BLANK_BY_DEFAULT or bool(value)
