"""Whatever the help desk did, and however the file is written, the adopted file is the server's, and the rest of it stays."""

import copy
import difflib
import pprint
import random
import re

import pytest
import yaml

from ansible_collections.cloudportal.cpsm.plugins.filter.tenant import tenant_yaml
from support.adopting import HelpDesk, Kept
from support.harness import ACME, SOAK, Cpsm
from support.histories import START, History
from support.styles import Style, read

SEEDS = range(600 if SOAK else 12)
MAILBOX = [{"name": "HE", "user_plan": "Ex Basic"}]
LEGAL = {"name": "Legal", "email": "legal@acme.example"}

WRITTEN_OUT = {
    "tenant_revive": False,
    "tenant_customer": ACME,
    "tenant_services": [{"name": "HE", "user_plans": ["Ex Basic", "Ex Full"]}, {"name": "DNS"}],
    "tenant_users": [
        {"name": "admin", "upn": "admin@acme.example", "services": MAILBOX},
        {"name": "kim", "upn": "kim@acme.example", "services": MAILBOX, "department": "Ops", "roles": ["Help Desk"]},
        {"name": "lee", "upn": "lee@acme.example", "services": MAILBOX, "department": "Legal", "phone": "0113"},
        {
            "name": "sam",
            "upn": "sam@acme.example",
            "services": MAILBOX,
            "email_addresses": ["s@acme.example"],
            "properties": {"title": "Buyer"},
        },
        {"name": "eve", "upn": "eve@acme.example", "services": MAILBOX, "department": "Ops"},
    ],
    "tenant_contacts": [{"name": "Auditor", "email": "audit@one.example"}],
    "tenant_distribution_groups": [
        {**LEGAL, "members": ["lee", "Auditor"], "owners": ["lee"]},
        {"name": "Sales", "members": ["kim@acme.example", "sam@acme.example", "Legal"], "owners": "kim"},
        {"name": "All", "email": "all@acme.example", "members": {"add": ["admin", "eve"]}},
    ],
    "tenant_approval_providers": [{"name": "Workflow Groups", "groups": [{"name": "Gate", "members": ["kim", "eve"]}]}],
}
PACKAGE = {
    "tenant_services": WRITTEN_OUT["tenant_services"],
    "tenant_contacts": WRITTEN_OUT["tenant_contacts"],
    "tenant_distribution_groups": [{"name": "Legal", "email": "legal@{{ tenant_customer.primary_domain }}"}],
    "tenant_approval_providers": WRITTEN_OUT["tenant_approval_providers"],
    "tenant_user_rules": [
        {"services": [{"name": "Hosted Exchange", "user_plan": "Ex Basic"}], "location": "Leeds"},
        {
            "where": {"department": "Legal"},
            "services": [{"name": "Hosted Exchange", "user_plan": "Ex Full"}],
            "groups": ["Legal"],
        },
    ],
}
WITH_A_PACKAGE = {
    "tenant_extends": ["office.yml"],
    "tenant_customer": ACME,
    "tenant_users": [{key: value for key, value in user.items() if key != "services"} for user in WRITTEN_OUT["tenant_users"]],
    "tenant_distribution_groups": WRITTEN_OUT["tenant_distribution_groups"][1:],
}


@pytest.fixture(scope="module")
def starts():
    return {}


def entries_and_lines(text):
    """For each entry of a list at the top, and for each other key: its value, and the numbers of its lines."""
    data, found = read(text.encode()), []
    for key, value in yaml.compose(text.replace("\t", " "), yaml.SafeLoader).value:
        is_list = isinstance(value, yaml.SequenceNode)
        for place, node in enumerate(value.value if is_list else [value]):
            last = node
            while not isinstance(last, yaml.ScalarNode) and not last.flow_style:
                last = last.value[-1] if isinstance(last, yaml.SequenceNode) else last.value[-1][1]
            first = node.start_mark.line if is_list else key.start_mark.line
            found.append(
                (key.value, data[key.value][place] if is_list else data[key.value], range(first, last.end_mark.line + 1))
            )
    return found


def assert_other_lines_stay(before, after):
    """Only a comma may come or go, where an entry in brackets gets or loses a neighbour."""
    now = read(after.encode())
    changed = {
        line
        for key, value, lines in entries_and_lines(before)
        if value != now[key] and not (isinstance(now[key], list) and value in now[key])
        for line in lines
    }
    old = before.splitlines(keepends=True)
    for key, value in yaml.compose(before.replace("\t", " "), yaml.SafeLoader).value:
        is_one_line = value.start_mark.line == value.end_mark.line
        changed.update([value.end_mark.line] if is_one_line and now[key.value] != read(before.encode())[key.value] else [])
    kept = [line for number, line in enumerate(old) if number not in changed and line.strip()]
    emptied = [key for key, value in now.items() if value == []]
    remaining = iter(after.splitlines(keepends=True))
    for line in kept:
        if not (any(key in line for key in emptied) or (emptied and line.strip() in ("]", "],"))):
            assert any(without_comma(other) == without_comma(line) for other in remaining), line


def without_comma(line):
    return re.sub(r"([]}]),(?=$| +#)", r"\1", line.rstrip("\r\n"))


@pytest.mark.parametrize("seed", SEEDS)
def test_any_work_of_the_help_desk_is_adopted_into_any_file(seed, starts, tmp_path):
    pick, has_package = random.Random(seed), seed % 2
    style = Style(pick)
    text = style.write(WITH_A_PACKAGE if has_package else WRITTEN_OUT)
    encoding = pick.choice(("utf-8", "utf-8", "utf-8-sig", "utf-16"))
    package = tmp_path / "office.yml"
    package.write_text(yaml.safe_dump(PACKAGE))
    with Cpsm({6: "awkward", 7: "awkward", 8: "literal", 9: "literal"}.get(seed % 10, "plain")) as cpsm:
        file = Kept(cpsm, tmp_path / "acme.yml", text.encode(encoding))
        if has_package not in starts:
            file.apply()
            file.assert_is_the_servers()
            starts[has_package] = {key: copy.deepcopy(vars(cpsm.world)[key]) for key in ("customers", "upns", "last_id")}
        vars(cpsm.world).update(copy.deepcopy(starts[has_package]))
        desk = HelpDesk(cpsm, seed)
        desk.work(6)
        pprint.pprint(desk.story)  # shown if it fails
        try:
            print(file.adopt()["adopted"])
        finally:
            after = file.path.read_bytes().decode(encoding)
            print("\n".join(difflib.unified_diff(text.splitlines(), after.splitlines(), n=99)))
        file.assert_is_the_servers()
    assert after.encode(encoding) == file.path.read_bytes()
    assert after.count("\r") == (after.count("\n") if "\r" in text else 0)
    assert yaml.safe_load(package.read_text()) == PACKAGE
    # An anchor is handed on to another entry, and a text on one line has no other lines.
    if (style.json and text.count("\n") > 1) or not (style.json or style.anchors):
        assert_other_lines_stay(text, after)


@pytest.mark.parametrize("seed", range(200 if SOAK else 2))
def test_a_worn_tenant_is_adopted_into_its_first_file_and_into_its_export(seed, plain, tmp_path):
    """With namesakes, dropped domains and plans, and addresses that have changed hands."""
    file = Kept(plain, tmp_path / "acme.yml", tenant_yaml(START))
    file.apply()
    if seed % 2:
        file.path.write_text(tenant_yaml(plain.call("tenant_info", customer="ACME")["tenant"]))
    History(plain, seed).live(12)
    if plain.acme.status == "NotProvisioned":
        assert not file.adopt(fails=True)["changed"]
    else:
        file.adopt()
        file.assert_is_the_servers()
