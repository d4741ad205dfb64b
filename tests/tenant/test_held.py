"""What depends on a change that awaits approval is held too, in that run and in the next, and does not fail."""

from support.planning import converges, describe, mailbox, outcomes, watched


def held(cpsm, tenant):
    """The outcomes of a first run. A second one, before anybody has answered, sends nothing."""
    result = watched(cpsm, tenant)
    assert not result.get("failed"), result["msg"]
    start = len(cpsm.log)
    again = cpsm.call("tenant", tenant=tenant)
    assert (again.get("failed"), again.get("approval_pending"), cpsm.writes(start)) == (None, True, []), again["msg"]
    return outcomes(result)


def test_a_seat_waits_for_its_limit(acme):
    acme.run("service", customer="ACME", name="HE", user_limit=2)
    acme.subscribe("services")
    tenant = describe(services=[{"name": "HE", "user_limit": 3}], users=[{"name": "sam", "services": mailbox()}])
    assert held(acme, tenant) == {"HE": "held", "sam_ACME": "done", "sam_ACME/HE": "held"}
    acme.answer("accepted")
    assert list(outcomes(converges(acme, tenant))) == ["sam_ACME/HE"]


def test_a_seat_does_not_wait_for_another_change_of_its_service(plain):
    plain.onboard().run("service", customer="ACME", name="HE", user_limit=3)
    plain.subscribe("services")
    tenant = describe(services=[{"name": "HE", "billed": False}], users=[{"name": "sam", "services": mailbox()}])
    assert held(plain, tenant)["sam_ACME/HE"] == "done"


def test_an_instance_waits_for_its_service(acme):
    acme.subscribe("services")
    tenant = describe(services=[{"name": "CRM2011", "instance": "Site"}])
    assert held(acme, tenant) == {"CRM2011": "held", "CRM2011/Site": "held"}


def test_a_users_instance_waits_for_the_users_service(acme):
    acme.run("service", customer="ACME", name="CRM2011", instance="Site")
    acme.subscribe("user_services")
    tenant = describe(users=[{"name": "kim", "services": [{"name": "CRM2011", "instance": "Site", "user_plan": "Full"}]}])
    assert held(acme, tenant) == {"kim_ACME/CRM2011": "held", "kim_ACME/CRM2011/Site": "held"}


def test_a_plan_waits_for_a_holder_who_must_first_be_enabled(acme):
    acme.run("user", customer="ACME", name="kim", enabled=False)
    acme.subscribe()
    users = [{"name": name, "enabled": True, "services": mailbox("Ex Full")} for name in ("admin", "kim")]
    assert held(acme, describe(services=[{"name": "HE", "user_plans": ["Ex Full"]}], users=users))["HE"] == "held"
    assert acme.acme.services["HE"].user_plans == ["EX_BASIC", "EX_FULL"]


def test_an_approval_group_waits_for_its_new_member(plain):
    plain.onboard().subscribe()
    gate = {"name": "Workflow Groups", "groups": [{"name": "Gate", "members": ["sam"]}]}
    tenant = describe(users=[{"name": "sam"}], approval_providers=[gate])
    assert held(plain, tenant) == {"sam_ACME": "held", "Gate": "held"}
    plain.answer("accepted")
    assert list(outcomes(converges(plain, tenant))) == ["Gate"]


def test_a_held_joiner_is_not_taken_for_the_member_whose_address_is_its_upn(plain):
    plain.onboard().run("user", customer="ACME", name="kim", upn="lee@acme.example")
    plain.run("distribution_group", customer="ACME", name="Sales", members=["kim_ACME"])
    plain.subscribe()
    tenant = describe(
        users=[{"name": "sam", "upn": "kim@acme.example", "primary_email": "sam@acme.example"}],
        distribution_groups=[{"name": "Sales", "members": ["kim_ACME", "sam_ACME"]}],
    )
    assert outcomes(watched(plain, tenant)) == {"sam_ACME": "held", "Sales": "held"}


def test_a_step_that_was_sent_for_approval_is_not_called_untried(acme):
    acme.subscribe("services")
    acme.switches.failing = ("User kim",)
    users = [{"name": name, "phone": "1", "services": mailbox("Ex Kiosk")} for name in ("admin", "kim")]
    assert outcomes(watched(acme, describe(services=[{"name": "HE", "user_plans": ["Ex Kiosk"]}], users=users)))["HE"] == "held"
    assert len(acme.world.approvals) == 1


def test_a_user_is_not_disabled_before_the_services_that_await_approval(acme):
    acme.subscribe("services")
    tenant = describe(services=[{"name": "OCS"}], users=[{"name": "kim", "enabled": False, "services": [{"name": "OCS"}]}])
    assert set(held(acme, tenant).values()) == {"held"}
    acme.answer("accepted")
    converges(acme, tenant)
    assert (acme.user("kim").enabled, "OCS" in acme.user("kim").services) == (False, True)
