"""An error about a user of a tenant's spreadsheet gives the row."""

import re

from support.commands import Ansible
from support.harness import ACME


def test_errors_name_the_row_and_the_lookup_returns_no_more_than_before(plain, tmp_path):
    ansible = Ansible(tmp_path, plain.onboard())
    for name, rows in (("plans", "kim,Ex Basic,\n\nbob,Ex Gold,"), ("locks", "kim,,\nbob,,yes")):
        ansible.write(f"{name}.csv", f"Staff\nUsername,service:HE,locked\n{rows}")
        ansible.write(f"{name}.yml", {"tenant_customer": ACME, "tenant_users_file": f"{name}.csv"})
    start = len(plain.log)
    output = ansible.tasks(
        [
            {"cloudportal.cpsm.cpsm_tenant": {"src": "plans.yml"}, "ignore_errors": True},
            {"cloudportal.cpsm.cpsm_tenant": {"src": "locks.yml"}, "ignore_errors": True},
            {"ansible.builtin.assert": {"that": "query('cloudportal.cpsm.roster', 'locks.csv')[0] == {'name': 'kim'}"}},
        ]
    )
    assert re.search(r"locks\.csv:4.*can only be false", output)
    assert re.search(r"plans\.csv:5.*Ex Gold", output)
    assert not plain.writes(start)
