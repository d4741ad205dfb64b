# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
name: roster
short_description: Read users from a spreadsheet
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Reads CSV, TSV, C(.xlsx) and C(.xls) files, and returns the users for M(cloudportal.cpsm.cpsm_users).
  - Headings are option names, the panel's template headings or the usual Active Directory names, in any case and spacing.
    C(service:HE) holds a service's plans, and C(property:title) a property.
  - A blank cell leaves the field as it is. What is ambiguous is an error that names the row and the column.
requirements:
  - python-calamine, for workbooks only
options:
  _terms:
    description:
      - The files.
      - A relative path goes through Ansible's usual search, then the directory where the command was started.
    type: list
    elements: str
    required: true
  columns:
    description: Maps a heading to an option, to a form such as C(property:title), or to V(ignore).
    type: dict
    default: {}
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
"""

RETURN = r"""
_list:
  description: One mapping for each user. They may hold passwords, so do not print them.
  type: list
  elements: dict
"""

import os
from typing import Any

from ansible.errors import AnsibleError
from ansible.plugins.lookup import LookupBase
from ansible.utils.display import Display

from ..module_utils.edge.arguments import plain
from ..plugin_utils.roster.limits import RosterError
from ..plugin_utils.roster.reader import Settings, read_roster

_OPTIONS = ("columns", "date_format", "encoding", "sheet")


class LookupModule(LookupBase):  # type: ignore[misc]
    def run(self, terms: list[str], variables: dict[str, Any] | None = None, **options: Any) -> list[dict[str, Any]]:
        if unknown := set(options) - set(_OPTIONS):
            raise AnsibleError(f"roster has no option {', '.join(sorted(unknown))}. Valid: {', '.join(_OPTIONS)}.")
        self.set_options(var_options=variables, direct=options)
        columns = {plain(heading): plain(target) for heading, target in self.get_option("columns").items()}
        settings = Settings(columns, *(plain(self.get_option(option)) for option in _OPTIONS[1:]))
        users = []
        for term in map(str, terms):
            path = self.find_file_in_search_path(variables, "files", term, ignore_missing=True) or os.path.abspath(
                os.path.expanduser(term)
            )
            try:
                users += read_roster(path, settings, Display().warning)
            except RosterError as error:
                raise AnsibleError(str(error)) from None
        return users
