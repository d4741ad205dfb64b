# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
from __future__ import annotations


class ModuleDocFragment:
    LOGIN = r"""
requirements:
  - requests
  - lxml
options:
  api_url:
    description:
      - The address of the API. A bare site address gets C(/cortexapi/default.aspx). Plain HTTP warns, except on loopback.
      - Required, here or in E(CPSM_URL).
    type: str
  api_username:
    description: The API user, with its customer suffix. Required, here or in E(CPSM_USERNAME).
    type: str
  api_password:
    description: The API user's password. Required, here or in E(CPSM_PASSWORD).
    type: str
  validate_certs:
    description: Whether to check the server's certificate. Also read from E(CPSM_VALIDATE_CERTS).
    type: bool
    default: true
  ca_path:
    description: A file of CA certificates to trust. Also read from E(CPSM_CA_PATH). It wins over E(REQUESTS_CA_BUNDLE).
    type: path
  api_timeout:
    description: Seconds to wait for each answer. Also read from E(CPSM_TIMEOUT).
    type: float
    default: 60
  api_retries:
    description:
      - How often a read is tried again after a connection error, HTTP 429 or 5xx. Also read from E(CPSM_RETRIES).
      - A write whose answer was lost is sent again as often, but only once reading has shown that it is still missing.
    type: int
    default: 3
"""

    # Every module takes it, so that it can be among the action group's defaults.
    DOCUMENTATION = (
        LOGIN
        + r"""
  secret_properties:
    description:
      - The names of properties whose values are secret, in any letter case. Results show such a value only as changed, and
        exports leave it out.
      - Names such as C(AdminPassword) and C(ApiKey) count as secret without this.
    type: list
    elements: str
    version_added: 1.2.0
"""
    )
