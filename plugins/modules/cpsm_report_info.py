#!/usr/bin/python
# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations

DOCUMENTATION = r"""
module: cpsm_report_info
short_description: Run a report
version_added: 1.0.0
author: cloudportal.cpsm maintainers (!UNKNOWN)
description:
  - Runs one of the reports that the provider has set up on the server. M(cloudportal.cpsm.cpsm_info) lists them.
extends_documentation_fragment:
  - cloudportal.cpsm.connection
  - cloudportal.cpsm.attributes
  - cloudportal.cpsm.attributes.no_diff
options:
  name:
    description: The report's name.
    type: str
    required: true
  parameters:
    description: The report's parameters by name.
    type: dict
  columns:
    description: Return only these columns.
    type: list
    elements: str
  timeout:
    description: Seconds that the server may spend on the query, on top of O(api_timeout). V(0) asks for no limit on the
      server.
    type: float
  format:
    description: How the rows travel. Both give the same result. V(tsv) is smaller, but cannot carry tabs or line breaks
      in a value, nor more than 10 MB.
    type: str
    choices: [xml, tsv]
    default: xml
"""

EXAMPLES = r"""
- name: List the customers whose code begins with A
  cloudportal.cpsm.cpsm_report_info:
    name: Customers with Query
    parameters:
      Name: A%
    columns: [CustomerID, Label]
  register: report
"""

RETURN = r"""
columns:
  description: The columns, each with its C(name) and its SQL C(type).
  returned: success
  type: list
  elements: dict
rows:
  description: The rows, by column name. Numbers and flags are typed, dates are in ISO form, and a blank one of those is
    null.
  returned: success
  type: list
  elements: dict
  sample: [{CustomerID: 3, Label: Acme Ltd}]
error:
  description: What the API, or the way to it, said.
  returned: when a request failed
  type: dict
  contains:
    id:
      description: The API's error code, or null if no API error came.
      type: int
    name:
      description: The code's name, such as V(CustomerNotFound).
      type: str
    message:
      description: The server's own words.
      type: str
    http_status:
      description: The HTTP status, if one came.
      type: int
"""

from ..module_utils.edge.module import run_module
from ..module_utils.operations.report import OPERATION


def main() -> None:
    run_module(OPERATION)


if __name__ == "__main__":
    main()
