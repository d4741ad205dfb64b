"""Slips that only the plan can judge, and the promise that no one slip removes a user who is still named."""

import json
import random
import re

import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils.api.errors import InputError
from support.harness import SOAK
from support.planning import converges, refused

TOP = "tenant_customer: {name: ACME}\ntenant_unlisted_users: delete\ntenant_users:\n  - name: admin\n"


@pytest.mark.parametrize(("text", "words"), [("SÃ¸rli", "damaged accents"), ("“Sørli”", "typographic (curly) quotes")])
def test_damaged_text_is_not_written_unless_the_server_has_just_that(files, plain, text, words):
    plain.onboard()
    content = f"{TOP}  - name: kim\n    phone: '1'\n    last_name: {text}\n"
    refused(plain, files.describe(content), "acme.yml:7:", words)
    refused(plain, files.describe(f"{TOP}  - name: kim\n  - name: bo\n    properties:\n      Title: {text}\n"), "acme.yml:8:")
    converges(plain, files.describe(content.replace(text, f"!unsafe {text}")))
    converges(plain, files.describe(content.replace("'1'", "'2'")))
    user = plain.run("user", customer="ACME", name="kim")["user"]
    assert (user["last_name"], user["phone"]) == (text, "2")


def test_a_damaged_password_is_neither_written_nor_shown(files, plain):
    message = refused(
        plain.onboard(), files.describe(f"{TOP}  - name: kim\n  - name: bo\n    password: Zq7-sÃ¸t-1\n"), "acme.yml:7:"
    )
    assert "Zq7" not in message


def test_an_entry_that_is_indented_into_a_leavers_services(files, plain):
    content = f"{TOP}  - name: gone\n    state: absent\n    services:\n    - name: HE\n    - name: kim\n"
    refused(plain.onboard(), files.describe(content), "acme.yml:5", "kim_ACME is not listed", "Indent")


def test_an_entry_of_anchors_that_has_lost_its_dash(files, plain):
    content = f"_kim: &kim {{name: kim}}\n{TOP}    <<: *kim\n"
    refused(plain.onboard(), files.describe(content), "acme.yml:5", "kim_ACME is not listed", "Is a - missing")
    plain.same("tenant", tenant=files.describe(f"{content}  - *kim\n"))


def test_a_file_that_stops_in_the_middle_of_a_line(files, plain):
    plain.onboard()
    refused(plain, files.describe(f"{TOP}  - name: ki"), "acme.yml:5", "cut off", "the beginning of kim_ACME")
    assert "cut off" in str(plain.call("tenant", check=True, tenant=files.describe(TOP.rstrip()))["plan_warnings"])
    assert plain.same("tenant", tenant=files.describe(f"{TOP}  - name: kim"))


SOUND = """\
tenant_unlisted_users: delete
tenant_revive: false
tenant_customer:
  name: ACME
  full_name: Acme Ltd
  contact_name: IT Desk
  contact_email: it@acme.example
  primary_domain: acme.example
tenant_protected_users:
  - scanner
  - backup
tenant_services:
  - name: HE
    user_plans:
      - Ex Basic
tenant_distribution_groups:
  - name: Sales
    members:
      - admin
      - kimberly
_mailbox: &mailbox
  - name: HE
    user_plan: Ex Basic
tenant_users:
  - name: admin
    password: Zq7-admin-1
    services: *mailbox
  - name: kimberly
    password: "Zq7-kim: 2"
    services: *mailbox
  - upn: samuel@acme.example
    location: >-
      Second floor
  - name: leaver
    services:
    - name: HE
  - name: noor
    properties:
      Title: Partner
  - {name: ines, password: Zq7-ines-3}
  - password: 'Zq7-tomas-4'
    name: tomas
    roles:
      - Help Desk
  - name: olga
tenant_contacts:
  - name: Counsel
    email: counsel@ledger.example
"""
PEOPLE = ("admin", "kimberly", "samuel", "leaver", "noor", "ines", "tomas", "olga", "scanner", "backup")


def one_slip(chance):
    lines = SOUND.splitlines(keepends=True)
    start = chance.randrange(len(lines))
    block = lines[start : start + chance.choice((1, 1, 2, 3, 6))]
    kind = chance.choice(("lost dash", "doubled block", "shifted indent", "shifted indent", "cut-off end"))
    if kind == "cut-off end":
        return SOUND[: chance.randrange(len(SOUND))]
    if kind == "lost dash":
        dash = chance.choice(list(re.finditer("- ", SOUND)))
        return SOUND[: dash.start()] + chance.choice(("", " ", "  ", "  ")) + SOUND[dash.end() :]
    if kind == "doubled block":
        place = chance.choice((start, len(lines), chance.randrange(len(lines))))
        return "".join([*lines[:place], *block, *lines[place:]])
    shift = chance.choice((-4, -2, -1, 1, 2, 2, 4, 6))
    shifted = [" " * max(len(line) - len(line.lstrip()) + shift, 0) + line.lstrip() for line in block]
    return "".join([*lines[:start], *shifted, *lines[start + len(block) :]])


def test_no_one_slip_removes_a_user_who_is_still_named_or_prints_a_secret(files, plain, capfd):
    converges(plain, files.describe(SOUND.replace("  - name: olga\n", "  - name: olga\n  - name: scanner\n  - name: backup\n")))
    plain.run("user", customer="ACME", name="leaver", enabled=False)
    chance, planned = random.Random(18), 0
    for content in dict.fromkeys(one_slip(chance) for _case in range(6000 if SOAK else 300)):
        try:
            result = plain.call("tenant", check=True, tenant=files.describe(content))
        except InputError as error:
            result = {"msg": str(error), "failed": True}
        assert "Zq7" not in json.dumps(result) + "".join(capfd.readouterr()), content
        planned += not result.get("failed")
        removed = [step["name"] for step in result.get("plan", ()) if step["kind"] == "user" and step["destroys"]]
        assert not [name for name in PEOPLE if f"{name}_ACME" in removed and re.search(rf"\b{name}\b", content)], content
    assert planned > 20  # many slips are harmless, and those must have been judged by their plan
