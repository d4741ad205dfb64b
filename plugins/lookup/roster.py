# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
name: roster
short_description: Read users from a spreadsheet
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Reads CSV, TSV, C(.xlsx), C(.xls) and C(.ods) files, and returns the users for M(cloudportal.cpsm.cpsm_users).
  - Exports and templates of Microsoft 365, Entra, Google Workspace, the Exchange admin centre, C(Get-ADUser),
    C(Get-Mailbox) and csvde need no option. Their guests and built-in accounts are left out, with a warning.
  - In other files, headings are option names, the panel's template headings or the usual Active Directory names, in any
    case and spacing. C(service:HE) holds a service's plans, and C(property:title) a property.
  - A blank cell leaves the field as it is. What is ambiguous is an error that names the row and the column.
requirements:
  - python-calamine, for workbooks only
  - openpyxl for C(.xlsx) and xlrd for C(.xls), to see error cells, number formats and hidden rows. Without them, a workbook
    is read with a warning.
options:
  _terms:
    description:
      - The files.
      - A relative path goes through Ansible's usual search, then the directory where the command was started.
    type: list
    elements: str
    required: true
  columns:
    description:
      - Maps a heading to an option, to a form such as C(property:title), or to V(ignore).
      - V(not:enabled) reads a column in which yes means blocked. Of several columns for C(enabled), any one can disable a user.
      - V(leave_out) reads a column in which yes means that the row is no user, such as a room. It was added in 1.2.0.
      - A mapping with the keys C(option) and C(values) says what each of the column's values stands for.
    type: dict
    default: {}
  other_columns:
    description: What to do about a column that has values and an unknown heading. A known export's are always left out.
      A warning names one that may mark leavers, blocked users or mailboxes that are no people.
    type: str
    choices: [error, ignore]
    default: error
    version_added: 1.1.0
  hidden_rows:
    description: What to do about a workbook's hidden or filtered rows. V(read) and V(skip) name them in a warning.
    type: str
    choices: [read, skip, error]
    default: read
    version_added: 1.1.0
  customer:
    description:
      - The customer's code. Where an export's logon name is too long with that suffix, the user goes by the UPN.
      - The default is the name in the variable C(tenant_customer).
    type: str
    version_added: 1.1.0
  date_format:
    description: How dates are written, in C(strptime) codes such as V(%d/%m/%Y). Needed only where it is ambiguous.
    type: str
  encoding:
    description: The encoding of a text file, such as V(windows-1251). Needed only where it cannot be told.
    type: str
  sheet:
    description: The workbook's sheet. Needed only where several hold users.
    type: str
"""

EXAMPLES = r"""
- name: Bring the users of a spreadsheet into CPSM
  cloudportal.cpsm.cpsm_users:
    customer: ACME
    users: "{{ query('cloudportal.cpsm.roster', 'staff.csv') }}"

- name: Read an export that has headings of its own
  cloudportal.cpsm.cpsm_users:
    customer: ACME
    users: "{{ query('cloudportal.cpsm.roster', 'staff.csv', columns=headings, date_format='%d/%m/%Y') }}"
  vars:
    headings:
      Job: property:title
      Badge: ignore

- name: Read a list from HR, in which leavers have a status
  cloudportal.cpsm.cpsm_users:
    customer: ACME
    users: "{{ query('cloudportal.cpsm.roster', 'hr.xlsx', columns=headings, other_columns='ignore') }}"
  vars:
    headings:
      Work Email: upn
      Status:
        option: enabled
        values: {Active: true, Terminated: false}
"""

RETURN = r"""
_list:
  description:
    - One mapping for each user. They may hold passwords, so do not print them.
    - If rows were left out, the first has their names and UPNs under C(also_listed), so that they do not count as unlisted.
    - If one of several files holds nobody, the first user names it under C(empty_roster), so that nobody is removed.
  type: list
  elements: dict
"""

import dataclasses
import os
from collections.abc import Mapping
from typing import Any

from ansible.errors import AnsibleError
from ansible.plugins.lookup import LookupBase
from ansible.utils.display import Display

from ..module_utils.edge.arguments import plain
from ..plugin_utils.roster.limits import RosterError
from ..plugin_utils.roster.reader import Settings, read_rosters

_OPTIONS = [field.name for field in dataclasses.fields(Settings)]


def _with_nulls(value: Any) -> Any:
    """In `columns` a null says something: ignore the column, or read the value as blank."""
    return {plain(key): _with_nulls(item) for key, item in value.items()} if isinstance(value, Mapping) else plain(value)


class LookupModule(LookupBase):  # type: ignore[misc]
    def run(self, terms: list[str], variables: dict[str, Any] | None = None, **options: Any) -> list[dict[str, Any]]:
        return self.read(terms, variables, options, origins=False)

    def read(
        self, terms: list[str], variables: dict[str, Any] | None, options: dict[str, Any], origins: bool
    ) -> list[dict[str, Any]]:
        """With `origins`, as for a tenant, each user notes its file and row."""
        if unknown := set(options) - set(_OPTIONS):
            raise AnsibleError(f"roster has no option {', '.join(sorted(unknown))}. Valid: {', '.join(_OPTIONS)}.")
        self.set_options(var_options=variables, direct=options)
        given = {option: _with_nulls(self.get_option(option)) for option in _OPTIONS}
        given["customer"] = given["customer"] or self._tenant_code(variables or {})
        paths = [
            self.find_file_in_search_path(variables, "files", term, ignore_missing=True)
            or os.path.abspath(os.path.expanduser(term))
            for term in map(str, terms)
        ]
        try:
            return read_rosters(paths, Settings(**given), Display().warning, origins)
        except RosterError as error:
            raise AnsibleError(str(error)) from None

    def _tenant_code(self, variables: Mapping[str, Any]) -> str | None:
        customer = variables.get("tenant_customer")
        try:
            code = plain(self._templar.template(customer["name"])) if isinstance(customer, Mapping) else None
        except (AnsibleError, KeyError):
            return None  # the role reports a faulty tenant_customer
        return code if isinstance(code, str) else None
