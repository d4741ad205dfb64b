#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: usage_report
short_description: Write counted seats as CSV files and a web page
version_added: 1.1.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Writes C(usage.csv), C(seats.csv) and C(usage.html) from a result of M(cloudportal.cpsm.cpsm_usage_info). The playbook
    C(cloudportal.cpsm.usage) runs the two.
  - Counts that may be short, and suspended customers, are marked in the page and in a last column C(caution) of C(usage.csv).
  - It always runs on the controller, and does not contact CPSM.
  - Only their owner can read the files. A CSV file that is replaced is kept as a backup.
attributes:
  check_mode:
    description: Can predict its changes without making them.
    support: full
  diff_mode:
    description: Shows what changes, or what would change in check mode.
    support: none
options:
  usage:
    description:
      - The whole registered result of M(cloudportal.cpsm.cpsm_usage_info), run with C(holders=csv) or C(holders=rows).
      - Without it, the task only checks the other options, which is worth doing before a long count.
    type: dict
  dest:
    description: The folder for the files. It is made if it is missing.
    type: path
    required: true
  previous:
    description: An earlier C(usage.csv) to compare with, or its folder. Excel may have saved it again, also as a workbook.
    type: path
  separator:
    description: The character between the cells of the CSV files. Excel expects V(;) where numbers have a decimal comma.
    type: str
    choices: [",", ";"]
    default: ","
"""

EXAMPLES = r"""
- name: Count the seats
  cloudportal.cpsm.cpsm_usage_info:
    holders: csv
  register: counted

- name: Write the report
  cloudportal.cpsm.usage_report:
    usage: "{{ counted }}"
    dest: billing/june
    previous: billing/may/usage.csv
"""

RETURN = r"""
files:
  description: The paths of the three files.
  returned: when O(usage) is given
  type: list
  elements: str
summary:
  description: A few lines to show to whoever asked for the report.
  returned: when O(usage) is given
  type: list
  elements: str
backup_files:
  description: The copies of the files that were replaced.
  returned: when O(usage) is given
  type: list
  elements: str
"""
