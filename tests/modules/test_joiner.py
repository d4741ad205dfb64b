"""A joiner never overwrites a colleague."""

import pytest

from support.harness import MAILBOX, UNKNOWN_PASSWORD

SAM = {"name": "sam", "upn": "sam@acme.example", "first_name": "Sam", "last_name": "Lee", "services": MAILBOX}
FULL = [{"name": "HE", "user_plan": "Ex Full"}]


@pytest.fixture
def sales(acme):
    acme.run("distribution_group", customer="ACME", name="Sales", members=["admin"])
    return acme


def members(cpsm):
    return cpsm.same("distribution_group", customer="ACME", name="Sales")["distribution_group"]["members"]


@pytest.mark.parametrize("without", [None, "name", "upn"])
@pytest.mark.http
def test_a_joiner_and_a_rerun(sales, tmp_path, without):
    sales.run("contact", customer="ACME", name="Sam", email="sam@ledger.example")
    path = tmp_path / "first.csv"
    task = {"user": {**SAM, without or "phone": None}, "groups": ["sales", "sales@acme.example"], "first_passwords": str(path)}
    result = sales.change("joiner", customer="ACME", **task)
    sam = sales.user("sam")
    assert (result["user"], sam.services["HE"].status, sam.change_password) == ("sam_ACME", "Provisioned", True)
    assert members(sales) == ["admin@acme.example", sam.addresses[0]]
    assert path.read_text().count(sam.password) == 1


def test_without_a_password_the_joiner_is_warned_of(plain):
    (warning,) = plain.onboard().call("joiner", customer="ACME", user=SAM)["warnings"]
    assert warning.startswith(f"{UNKNOWN_PASSWORD} sam_ACME")
    assert "user_onboard_first_passwords" in warning


@pytest.mark.parametrize(
    ("other", "words"),
    [
        ({"name": "sam", "upn": "sam.cole@acme.example"}, "upn is 'sam@acme.example', not 'sam.cole@acme.example'"),
        ({"name": "SAM", "last_name": "Cole"}, "last_name is 'Lee', not 'Cole'"),
        ({**SAM, "first_name": "Sue"}, "first_name is 'Sam', not 'Sue'"),
        ({"name": "sam", "full_name": "Sue Lee"}, "full_name is 'Sam Lee', not 'Sue Lee'"),
        ({"upn": "sam@acme.example", "last_name": "Cole"}, "last_name is 'Lee', not 'Cole'"),
    ],
)
def test_a_colleague_is_overwritten_only_with_update(sales, other, words):
    sales.run("joiner", customer="ACME", user=SAM)
    task = {"customer": "ACME", "user": {**other, "services": FULL}, "groups": ["Sales"]}
    for check in (True, False):
        sales.refuse("joiner", "Sam Lee", words, "user_onboard_update", check=check, **task)
    sales.change("joiner", update=True, **task)
    assert sales.user("sam").services["HE"].user_plans == ["EX_FULL"]


def test_former_users(plain):
    plain.onboard().run("joiner", customer="ACME", user=SAM)
    plain.run("joiner", customer="ACME", user={**SAM, "last_name": "LEE", "upn": "Sam@acme.example"})
    plain.run("user", customer="ACME", name="sam", state="deprovisioned")
    plain.refuse("joiner", "somebody else", customer="ACME", user={**SAM, "last_name": "Cole"})
    plain.run("joiner", warns="was deprovisioned", customer="ACME", user=SAM)
    plain.run("leaver", customer="ACME", user="sam")
    plain.refuse("joiner", "exists and is disabled", customer="ACME", user=SAM, update=True)
    plain.change("joiner", customer="ACME", user={**SAM, "enabled": True})


def test_a_joiner_who_is_held_or_rejected_can_be_run_again(sales):
    task = {"customer": "ACME", "user": SAM, "groups": ["Sales"]}
    sales.subscribe()
    for answer in ("rejected", "accepted"):
        for changed in (True, False):
            result = sales.call("joiner", **task)
            assert (result.get("failed"), result["changed"], result["approval_pending"]) == (None, changed, True), result
        sales.answer(answer)
    assert not sales.change("joiner", **task)["approval_pending"]
    assert members(sales) == ["admin@acme.example", "sam@acme.example"]


def test_faulty_input_creates_nobody(sales):
    teams = [{"name": "Team", "email": f"{name}@acme.example"} for name in "ab"]
    sales.run("tenant", tenant={"tenant_customer": {"name": "ACME"}, "tenant_distribution_groups": teams})
    task = {"customer": "ACME", "user": SAM}
    result = sales.refuse("joiner", "Did you mean 'Sales'?", "Several distribution groups", groups=["Sails", "Team"], **task)
    assert "create is false" not in result["msg"]
    sales.refuse("joiner", "needs name or upn", customer="ACME", user={"last_name": "Lee"})
    sales.refuse("joiner", "belongs to kim_ACME", customer="ACME", user={**SAM, "upn": "kim@acme.example"}, update=True)
    sales.change("joiner", groups=["b@acme.example"], **task)
    assert [bool(group.lists) for group in sales.acme.groups if group.fields["displayname"] == "Team"].count(True) == 1


@pytest.mark.parametrize(
    ("user", "words"),
    [
        (SAM, "its limit is 2"),
        ({"name": "sam", "upn": "sam@typo.example"}, "typo.example"),
        ({"name": "sam", "upn": "sales@acme.example"}, "belongs to the group 'Sales'"),
        ({"name": "sam", "services": [{"name": "Citrix"}]}, "Citrix"),
        ({"name": "kim", "state": "absent"}, "cannot have state: absent"),
    ],
)
def test_what_would_leave_half_a_joiner_is_refused_in_check_mode_too(sales, user, words):
    sales.run("service", customer="ACME", name="HE", user_limit=2)
    for check in (True, False):
        sales.refuse("joiner", words, check=check, customer="ACME", user=user)


def test_without_strict_a_shortage_of_seats_is_one_warning(sales):
    sales.run("service", customer="ACME", name="HE", user_limit=2)
    result = sales.run("joiner", warns="its limit is 2", check=True, strict=False, customer="ACME", user=SAM)
    assert "wait for each other" not in " ".join(result["warnings"])
