import dataclasses

import pytest

from support.harness import ACME

KIM = {"customer": "ACME", "name": "kim"}


def add_user_without_suffix(cpsm, name):
    fields = {"upn": f"old.{name}@acme.example"}
    cpsm.acme.users[name] = dataclasses.replace(cpsm.user("kim"), name=name, id=999, fields=fields, services={})


@pytest.mark.parametrize(
    "selector", [{"name": "kim"}, {"name": "KIM"}, {"name": "kim_ACME"}, {"name": " Kim_acme "}, {"upn": "KIM@acme.example"}]
)
def test_one_user_by_any_name(acme, selector):
    acme.run("user", customer="ACME", name="kimberly")
    assert acme.same("user", customer="ACME", **selector)["user"]["name"] == "kim_ACME"


def test_a_user_without_the_suffix(acme):
    add_user_without_suffix(acme, "legacy")
    assert acme.change("user", customer="ACME", name="Legacy", phone="1")["user"]["name"] == "legacy"
    add_user_without_suffix(acme, "kim")
    acme.refuse("user", "matches 2 users", "kim_ACME", **KIM)
    assert acme.same("user", **KIM, upn="old.kim@acme.example")["user"]["name"] == "kim"


def test_a_user_made_from_a_upn_is_found_again(acme):
    assert acme.change("user", customer="ACME", upn="sam@acme.example")["user"]["name"] == "sam_ACME"


def test_name_and_upn_must_agree(acme):
    acme.refuse("user", "admin_ACME", "kim_ACME", **KIM, upn="admin@acme.example")
    acme.refuse("user", "belongs to kim_ACME", customer="ACME", name="kym", upn="kim@acme.example", state="absent")
    acme.change("user", **KIM, upn="kimberly@acme.example")


def test_a_password_that_the_user_changed_survives(acme):
    task = {"customer": "ACME", "name": "sam", "password": "First-pass1", "change_password_at_next_logon": True}
    acme.change("user", **task)
    assert (acme.user("sam").password, acme.user("sam").change_password) == ("First-pass1", True)
    acme.user("sam").password, acme.user("sam").change_password = "Own-choice2", False
    acme.change("user", **task, phone="1")
    assert (acme.user("sam").password, acme.user("sam").change_password) == ("Own-choice2", False)

    start = len(acme.log)
    assert acme.run("user", **task, update_password="always")["diff"]["after"]["password"] == "********"
    assert (acme.user("sam").password, len(acme.writes(start))) == ("First-pass1", 1)


def test_addresses(acme):
    acme.change("user", **KIM, primary_email="Kim.Lee@acme.example")
    assert acme.user("kim").addresses == ["kim.lee@acme.example", "kim@acme.example"]
    acme.change("user", **KIM, email_addresses=["k@acme.example"])
    assert acme.user("kim").addresses == ["kim.lee@acme.example", "k@acme.example"]
    acme.change("user", customer="ACME", name="sam", upn="sam@acme.example", email_addresses=["s@acme.example"])
    assert acme.user("sam").addresses == ["sam@acme.example", "s@acme.example"]


def test_the_first_user_keeps_the_roles_that_cpsm_grants(cpsm):
    cpsm.run("customer", **ACME)
    cpsm.change("user", **KIM, roles=["help desk"])
    assert {"Help Desk", "Customer Administrator"} <= set(cpsm.user("kim").roles)
    cpsm.change("user", **KIM, roles={"set": ["Help Desk"]})
    assert cpsm.user("kim").roles == ["Help Desk"]


def test_dates_flags_and_clearing(acme):
    acme.run("customer", name="ACME", password_policy={"allow_never_expires": True})
    acme.user("kim").locked = True
    user = acme.change(
        "user", **KIM, account_expires="2027-01-31", password_never_expires=True, locked=False, department="Sales"
    )["user"]
    assert (user["account_expires"], user["password_never_expires"], user["locked"]) == ("2027-01-31", True, False)
    user = acme.change("user", **KIM, account_expires="", password_never_expires=False, department="")["user"]
    assert (user["account_expires"], user["password_never_expires"], user["department"]) == ("never", False, "Unassigned")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"name": "sixteen.letters.x"}, "22 characters with its suffix"),
        ({"name": "sam@acme.example"}, "Give that as upn"),
        ({"name": "sam", "roles": ["Wizard"]}, "The nearest of 44"),
        ({"name": "sam", "roles": ["Desk"]}, "The nearest of 44: Help Desk, "),
        ({"name": "sam", "properties": {"tittle": "x"}}, "title"),
        ({"name": "sam", "password": "Sh0rt"}, "minimum of 7"),
        ({"name": "sam", "password_never_expires": True}, "allow_never_expires"),
        ({"name": "sam", "account_expires": "03/04/2027"}, "2027-01-31"),
        ({"name": "kym", "create": False}, "create is false"),
        ({"name": "kim", "password": "", "update_password": "always"}, "password is blank"),
        ({"name": "kim", "api_timeout": "inf"}, "api_timeout must be from 0"),
        ({"name": "kim", "wait_timeout": "nan"}, "wait_timeout must be from 0"),
        ({"name": "kim", "locked": True}, "enabled: false"),
        ({"name": "kim", "customer": "ACNE"}, "'ACNE' does not exist"),
        ({}, "name, upn"),
    ],
)
def test_bad_input_is_refused(acme, arguments, words):
    acme.refuse("user", words, **{"customer": "ACME", **arguments})


def test_the_last_user_is_not_even_deprovisioned(acme):
    acme.change("user", **KIM, state="absent")
    acme.refuse("user", "last user", customer="ACME", name="admin", state="absent")


@pytest.mark.parametrize(
    "change", [{"state": "absent"}, {"state": "deprovisioned"}, {"enabled": False}, {"roles": {"remove": ["API Access"]}}]
)
def test_the_caller_is_safe(cpsm, change):
    cpsm.refuse("user", "API user itself", customer="CSP", name="api", **change)


def test_disabling_never_revives(acme):
    acme.change("user", **KIM, state="deprovisioned")
    acme.same("user", **KIM, enabled=False, warns="never revives")
    acme.same("user", **KIM, enabled=False, phone="1", warns='phone should be "1"')
    acme.change("user", **KIM, password="Fresh-start1")
    assert (acme.user("kim").status, acme.user("kim").password) == ("Provisioned", "Fresh-start1")


def test_enabling_is_followed_by_provisioning(acme):
    acme.change("user", **KIM, enabled=False)
    acme.change("user", **KIM, enabled=True)
    assert (acme.user("kim").enabled, acme.user("kim").status) == (True, "Provisioned")


def test_check_mode_predicts_below_a_missing_customer(cpsm):
    assert cpsm.run("user", check=True, **KIM, warns="'ACME' does not exist")["user"]["name"] == "kim_ACME"
    cpsm.same("user", **KIM, state="absent", warns="nothing to remove")


def test_a_refusal_carries_the_error_and_reports_no_change(acme):
    result = acme.fail("user", "not one of the customer's", customer="ACME", name="sam", upn="sam@other.example")
    assert not result["changed"]
    assert (result["error"]["id"], result["error"]["name"]) == (15, "InvalidUser")
    assert result["error"]["http_status"] == (200 if acme.dialect == "plain" else 400)


def test_check_mode_warns_of_a_foreign_domain(acme):
    acme.run("user", check=True, customer="ACME", upn="sam@acme.exmple", warns="acme.exmple is not a domain")


@pytest.mark.parametrize(("selector", "requests"), [({"name": "kim"}, 4), ({"name": "kim", "upn": "kim@acme.example"}, 3)])
def test_an_unchanged_user_costs_few_requests(acme, selector, requests):
    start = len(acme.log)
    acme.same("user", customer="ACME", **selector)
    assert len(acme.log) - start == requests
