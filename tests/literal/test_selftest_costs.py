"""The self-test finds what `literal` does not answer, without writing, and the manual says the same."""

import pytest

from support.harness import ROOT, Cpsm
from support.tenants import RICH


def documented(heading):
    section = (ROOT / "docs/api-coverage.md").read_text().partition(f"\n## {heading}\n")[2].partition("\n## ")[0]
    return [line.strip("| ").split(" | ") for line in section.splitlines() if line.startswith("|")][2:]


@pytest.fixture(scope="module")
def furnished():
    with Cpsm("literal") as cpsm:
        cpsm.run("tenant", tenant=RICH)
        cpsm.run("service", customer="ACME", name="BlackBerry5")
        yield cpsm


def test_the_manual_has_each_check_with_its_cost(furnished):
    outcome = furnished.same("selftest")
    answers = {"holds": "yes", "differs": "no", "not tried": "not tried"}
    costed = [[row["check"], row["costs"], answers[row["result"]]] for row in outcome["checks"] if row["costs"]]
    assert documented("What a server may not show") == costed
    assert outcome["problems"] == []
    assert "costs: Removing or suspending a customer reads every customer." in " ".join(outcome["table"])
    named = {row[2] for row in documented("Assumptions")} - {"none"}
    assert named
    assert named <= {row["check"] for row in outcome["checks"] if row["detail"] == "It would write."}


@pytest.mark.parametrize(
    ("switch", "tag", "check", "is_problem"),
    [
        ("hidden_tags", "members", "A group shows its members and owners", True),
        ("hidden_tags", "contacts", "Groups and contacts can be listed page by page", True),
        ("hidden_tags", "instances", "A multi-instance service lists its instances", True),
        ("hidden_tags", "services", "A reseller lists the services that it can resell", False),
        ("hidden_tags", "approvalproviders", "The API user may read approval providers", False),
        ("denied_tags", "location", "A missing right is told as an API error", False),
    ],
)
def test_a_server_that_shows_less_still(furnished, monkeypatch, switch, tag, check, is_problem):
    monkeypatch.setattr(furnished.switches, switch, (tag,))
    outcome = furnished.same("selftest", sample_customer="ACME")
    (row,) = (row for row in outcome["checks"] if row["check"] == check)
    assert (row["result"], check in outcome["problems"]) == ("differs", is_problem)
