import pytest

from support.harness import MAILBOX

GROUPS = {"customer": "ACME", "name": "Workflow Groups"}
SAM = {"customer": "ACME", "name": "sam", "phone": "1", "password": "First-pass1"}


def test_adding_an_approver_keeps_the_others(acme):
    acme.run("approval_provider", **GROUPS, groups=[{"name": "A", "members": ["admin"]}, {"name": "B", "members_to_approve": 2}])
    result = acme.change("approval_provider", **GROUPS, groups=[{"name": "a", "members": {"add": ["kim@acme.example"]}}])
    assert acme.acme.workflow_groups["a"].members == ["admin_ACME", "kim_ACME"]
    assert [(group["name"], group["members_to_approve"]) for group in result["approval_provider"]["groups"]] == [
        ("A", 1),
        ("B", 2),
    ]


def test_subscriptions_that_are_not_named_stay(acme):
    acme.subscribe()
    subscription = {"scope": "user_services", "service": "he", "event": "deprovision"}
    acme.change("approval_provider", customer="ACME", name="workflow managers", subscriptions=[subscription])
    assert set(acme.acme.managers.subscriptions) == {"users//Provision", "userservices/Hosted Exchange/Deprovision"}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"name": "Workflow"}, "Workflow Managers, Workflow Groups"),
        ({"managers": 1}, "each of its groups"),
        ({"name": "Workflow Managers", "groups": [{"name": "A"}]}, "Only Workflow Groups"),
        ({"groups": [{"name": "A"}, {"name": "a"}]}, "more than once"),
        ({"groups": [{"name": "A"}, {"name": "B", "members": ["kym"]}]}, "no user called kym"),
        (
            {"groups": [{"name": "A", "subscriptions": [{"scope": "services", "service": "Fax", "event": "Provision"}]}]},
            "no service 'Fax'",
        ),
    ],
)
def test_bad_input_is_refused(acme, arguments, words):
    acme.refuse("approval_provider", words, **{**GROUPS, **arguments})


def test_a_held_user_is_created_once_accepted(acme):
    acme.subscribe()
    result = acme.run("user", **SAM, warns="phone should be")
    assert (result["changed"], result["approval_pending"]) == (True, True)
    assert acme.same("user", **SAM, warns='phone should be "1" but is ""')["approval_pending"]
    assert acme.same("service", customer="ACME", user="sam", name="HE", warns="awaits approval")["approval_pending"]
    acme.answer("accepted")
    assert not acme.same("user", **SAM)["approval_pending"]
    assert (acme.user("sam").status, acme.user("sam").password) == ("Provisioned", "First-pass1")


def test_after_a_rejection_a_rerun_asks_again(acme):
    acme.subscribe()
    acme.run("user", customer="ACME", name="sam")
    acme.answer("rejected")
    assert acme.user("sam").status == "NotProvisioned"
    result = acme.run("user", customer="ACME", name="sam")
    assert (result["changed"], result["approval_pending"], len(acme.world.approvals)) == (True, True, 2)


def test_a_held_user_holds_up_only_itself(acme):
    acme.subscribe()
    users = [{"name": "sam", "services": MAILBOX}, {"name": "kim", "services": [{"name": "HE", "user_plan": "Ex Full"}]}]
    result = acme.run("users", customer="ACME", users=users, warns="awaits approval")
    assert (result["awaiting_approval"], result["updated"]) == (["sam_ACME"], ["kim_ACME"])
    group = acme.run("distribution_group", customer="ACME", name="Sales", members=["kim", "sam"], warns="sam awaits approval")
    assert (group["approval_pending"], group["distribution_group"]["members"]) == (True, ["kim@acme.example"])


def test_a_held_service_holds_up_its_users(acme):
    acme.subscribe("services")
    assert acme.run("service", customer="ACME", name="OCS")["approval_pending"]
    assert acme.same("service", customer="ACME", name="OCS", user="kim", warns="awaits approval")["approval_pending"]
    acme.answer("accepted")
    acme.change("service", customer="ACME", name="OCS", user="kim")


def test_answering_as_a_user_and_reading_the_document(acme):
    group = {
        "name": "A",
        "members": ["admin", "kim"],
        "members_to_approve": 2,
        "subscriptions": [{"scope": "users", "event": "Provision"}],
    }
    acme.run("approval_provider", **GROUPS, groups=[group])
    acme.run("user", **SAM, warns="differs")
    (mine,) = acme.run("info", gather="approvals", customer="ACME", user="kim")["approvals"]
    acme.refuse("approval", "no approval with the id", customer="ACME", user="admin", id=mine["id"], state="accepted")
    acme.change("approval", customer="ACME", user="kim", id=mine["id"], state="accepted")
    assert acme.user("sam").held
    everything = acme.run("info", gather="approvals", customer="ACME", approval_status="all")["approvals"]
    assert [(item["approver"], item["state"]) for item in everything] == [("admin_ACME", "pending"), ("kim_ACME", "accepted")]
    (one,) = acme.run("info", gather="approvals", approval_id=mine["id"])["approvals"]
    assert one["document"]["user"]["password"] == {"password": "********"}


def test_an_answer_never_revives_a_customer(acme):
    acme.subscribe()
    acme.run("user", customer="ACME", name="sam")
    acme.run("customer", name="ACME", state="deprovisioned")
    (approval,) = acme.run("info", gather="approvals", customer="ACME")["approvals"]
    acme.refuse("approval", "is deprovisioned", customer="ACME", id=approval["id"], state="rejected")


def test_a_member_with_a_held_change_stays_in_its_group(acme):
    group = {"customer": "ACME", "name": "Sales", "members": ["admin", "kim"], "owners": ["kim"]}
    acme.run("distribution_group", **group)
    acme.subscribe()
    acme.run("user", customer="ACME", name="kim", phone="1", warns="differs")
    acme.same("distribution_group", **group)
    acme.same("user", customer="ACME", name="kim", password="Other-pass1", update_password="always", warns="not reset")


def test_disabling_that_has_to_wait_is_warned_of(acme):
    acme.subscribe("user_services")
    kim = {"name": "kim", "enabled": False, "services": [{"name": "HE", "user_plan": "Ex Full"}]}
    acme.run("users", customer="ACME", users=[kim], warns="not disabled yet")
