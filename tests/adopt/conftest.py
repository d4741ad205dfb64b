import types

import pytest

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.roster.reader import Settings, read_roster
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.tenant_file import assembly
from support.adopting import Kept

ACME = """\
# Acme, kept by hand
tenant_revive: false
tenant_customer:
  name: ACME
  full_name: Acme Ltd
  contact_name: IT Desk
  contact_email: it@acme.example
  primary_domain: acme.example

tenant_services:
  - {name: HE, user_plans: [Ex Basic, Ex Full]}

tenant_users:
  - name: admin
    services: &mailbox [{name: HE, user_plan: Ex Basic}]
  - name: kim
    upn: kim@acme.example
    password: "It's-kims-1"
    department: Ops  # since May
    services: *mailbox
  - name: lee
    services: *mailbox

tenant_distribution_groups:
  - name: Sales
    members:
      - kim  # the head
      - lee
    owners: [kim]

tenant_approval_providers:
  - name: Workflow Groups
    groups: [{name: Gate, members: [kim]}]
"""


@pytest.fixture(autouse=True)
def _rosters(monkeypatch):
    """Outside Ansible there is no loader for the lookup, so its reader is called directly."""
    lookup = types.SimpleNamespace(read=lambda paths, *_more, **_options: read_roster(paths[0], Settings(), print))
    monkeypatch.setattr(assembly, "lookup_plugin", lambda *_arguments: lookup)


@pytest.fixture
def keep(plain, tmp_path):
    """Makes the tenant from ACME's file, after replacing some of its text and adding more."""

    def made(*replacements, more="", server=plain):
        text = ACME
        for old, new in replacements:
            assert old in text
            text = text.replace(old, new)
        file = Kept(server, tmp_path / "acme.yml", text + more)
        file.apply()
        return file

    return made
