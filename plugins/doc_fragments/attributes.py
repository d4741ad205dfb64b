# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations


class ModuleDocFragment:
    DOCUMENTATION = r"""
options: {}
attributes:
  check_mode:
    description: Can predict its changes without making them.
    support: full
  action_group:
    description: Takes its connection options from C(module_defaults) for C(group/cloudportal.cpsm.cpsm).
    support: full
    membership:
      - cloudportal.cpsm.cpsm
"""

    DIFF = r"""
options: {}
attributes:
  diff_mode:
    description: Shows what changes, or what would change in check mode.
    support: full
notes:
  - An option that is omitted or null leaves its field as it is. An empty string or list clears it.
  - >-
    In a list option, a list or C({set: [...]}) means exactly these items, and C({add: [...], remove: [...]}) leaves the others.
    A plain string adds that one item.
"""

    NO_DIFF = r"""
options: {}
attributes:
  diff_mode:
    description: Shows what changes, or what would change in check mode.
    support: none
"""
