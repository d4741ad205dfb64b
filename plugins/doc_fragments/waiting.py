# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations


class ModuleDocFragment:
    DOCUMENTATION = r"""
options:
  wait_timeout:
    description: Seconds to wait for provisioning to make progress. After a time-out CPSM carries on, and a rerun is safe.
    type: float
    default: 900
"""

    WAIT = r"""
options:
  wait:
    description:
      - Whether to wait until provisioning has finished. If not, M(cloudportal.cpsm.cpsm_wait) can do it later.
      - A step that another one depends on, such as deprovisioning before deleting, is waited for all the same.
    type: bool
    default: true
"""

    VERIFY = r"""
options:
  verify:
    description: Whether to fail if reading back shows that a field did not take. CPSM silently ignores what it does not know.
    type: bool
    default: true
"""
