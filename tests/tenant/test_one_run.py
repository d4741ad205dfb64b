"""Changes that depend on each other take one run, in any order of the entries."""

import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils.rendering.markdown import plan_markdown
from support.harness import ACME
from support.planning import converges, describe, mailbox, new, outcomes, refused, steps
from support.tenants import RICH, apply


@pytest.fixture(params=[1, -1], ids=["in order", "reversed"])
def run(request, acme):
    def run(customer=None, **lists):
        ordered = {name: value[:: request.param] if isinstance(value, list) else value for name, value in lists.items()}
        return converges(acme, describe(customer, **ordered))

    return run


def limit(cpsm, **limits):
    plans = [{"name": f"EX_{plan}", "user_limit": number} for plan, number in limits.items()]
    cpsm.run("service", customer="ACME", name="HE", user_plans={"add": plans})


def plans(cpsm):
    return {user.name: user.services["HE"].user_plans[0] for user in cpsm.acme.users.values() if "HE" in user.services}


@pytest.mark.http
def test_a_whole_tenant_ends_as_the_single_modules_leave_it(plain, awkward):
    converges(awkward, RICH)
    apply(plain, RICH)
    assert awkward.run("tenant_info", customer="ACME") == plain.run("tenant_info", customer="ACME")


def test_a_customer_whose_code_cpsm_chooses(cpsm):
    users = [{"name": "fifteen.letters", "services": mailbox()}, {"upn": "sam@acme.example"}]
    groups = [{"name": "Sales", "members": ["fifteen.letters", "sam@acme.example"]}]
    result = converges(cpsm, describe({**ACME, "name": None}, services=[{"name": "HE"}], users=users, distribution_groups=groups))
    assert (result["customer"], result["created"]) == ("AL", ["fifteen.letters_AL", "sam_AL"])
    assert len(cpsm.world.customers["al"].groups[0].lists["members"]) == 2


def test_a_new_customer_gets_the_roles_that_its_users_are_to_hold(cpsm):
    result = converges(cpsm, new(users=[{"name": "robot", "roles": ["API Access"]}]))
    assert result["plan"][0]["after"]["roles"] == ["API Access"]


def test_retire_a_plan_and_move_its_users(acme, run):
    users = [{"name": name, "services": mailbox("Ex Kiosk")} for name in ("admin", "kim")]
    run(services=[{"name": "HE", "user_plans": ["Ex Kiosk"]}], users=users)
    assert (acme.acme.services["HE"].user_plans, set(plans(acme).values())) == (["EX_KIOSK"], {"EX_KIOSK"})


@pytest.mark.parametrize("unlisted", [True, False])
def test_replace_a_leaver_with_a_joiner_at_the_limit(acme, run, unlisted):
    acme.run("service", customer="ACME", name="HE", user_limit=2)
    acme.run("user", customer="ACME", name="idle")
    leavers = [] if unlisted else [{"name": name, "state": "absent"} for name in ("kim", "idle")]
    result = run(users=[{"name": "admin"}, {"name": "sam", "services": mailbox()}, *leavers], unlisted_users="delete")
    assert steps(result) == ["create sam_ACME", "delete kim_ACME", "create sam_ACME/HE", "delete idle_ACME"]
    assert result["msg"] == "ACME: 2 to create, 2 to delete (destroys data); all done"


def test_move_the_last_seat_of_a_plan(acme, run):
    acme.run("service", customer="ACME", name="HE", user="admin", user_plan="Ex Full")
    limit(acme, FULL=1)
    run(users=[{"name": "kim", "services": mailbox("Ex Full")}, {"name": "admin", "services": mailbox()}])
    assert plans(acme) == {"admin_ACME": "EX_BASIC", "kim_ACME": "EX_FULL"}


def test_a_joiner_does_not_take_the_seat_that_a_swap_needs(acme, run):
    acme.run("service", customer="ACME", name="HE", user="admin", user_plan="Ex Full")
    acme.run("user", customer="ACME", name="sam")
    limit(acme, FULL=2, BASIC=1)
    wanted = {"sam": "Ex Full", "kim": "Ex Full", "admin": "Ex Basic"}
    run(users=[{"name": name, "services": mailbox(plan)} for name, plan in wanted.items()])
    assert plans(acme) == {"admin_ACME": "EX_BASIC", "kim_ACME": "EX_FULL", "sam_ACME": "EX_FULL"}


def test_a_true_cycle_is_refused_with_the_way_round(acme):
    acme.run("service", customer="ACME", name="HE", user="admin", user_plan="Ex Full")
    limit(acme, FULL=1, BASIC=1)
    swap = [{"name": "kim", "services": mailbox("Ex Full")}, {"name": "admin", "services": mailbox()}]
    refused(acme, describe(users=swap), "User 'kim', service 'HE' needs a seat on plan EX_FULL", "Raise one of those limits")
    converges(
        acme, describe(users=swap, services=[{"name": "HE", "user_plans": {"add": [{"name": "Ex Full", "user_limit": 2}]}}])
    )
    upns = [{"name": "kim", "upn": "admin@acme.example"}, {"name": "admin", "upn": "kim@acme.example"}]
    refused(acme, describe(users=upns), "wait for each other", "spare UPN")


def test_rebrand(acme, run):
    acme.run("distribution_group", customer="ACME", name="Sales", members=["kim"], owners=["admin"])
    users = [
        {"name": name, "upn": f"{name}@new.example", "primary_email": f"{name}@new.example", "email_addresses": []}
        for name in ("admin", "kim")
    ]
    sales = {"name": "Sales", "email": "sales@new.example", "email_addresses": [], "members": ["kim@new.example", "admin"]}
    result = run({"name": "ACME", "primary_domain": "new.example", "domains": []}, users=users, distribution_groups=[sales])
    assert (acme.acme.domains, acme.user("kim").addresses) == (["new.example"], ["kim@new.example"])
    assert (len(acme.acme.groups[0].lists["members"]), result["summary"]["update"]) == (2, 4)


def test_pass_a_upn_and_an_address_on(acme, run):
    acme.run("distribution_group", customer="ACME", name="Sales", members=["kim"])
    users = [
        {"name": "kim", "upn": "kim.lee@acme.example", "primary_email": "kim.lee@acme.example", "email_addresses": []},
        {"name": "kim2", "upn": "kim@acme.example"},
    ]
    run(users=users, distribution_groups=[{"name": "Sales", "members": ["kim@acme.example"]}])
    assert acme.user("kim2").addresses == ["kim@acme.example"]
    assert [path.split(",")[0] for path in acme.acme.groups[0].lists["members"]] == ["CN=kim2_ACME"]


def test_a_group_gives_its_address_to_a_member(acme, run):
    acme.run("distribution_group", customer="ACME", name="Info")
    group = {"name": "Info", "email": "team@acme.example", "email_addresses": [], "members": ["desk"]}
    run(users=[{"name": "desk", "upn": "info@acme.example"}], distribution_groups=[group])
    assert (acme.user("desk").addresses, len(acme.acme.groups[0].lists["members"])) == (["info@acme.example"], 1)


def test_delete_a_user_whom_a_group_also_removes(acme, run):
    acme.run("distribution_group", customer="ACME", name="Sales", members=["kim", "admin"])
    result = run(
        users=[{"name": "kim", "state": "absent"}], distribution_groups=[{"name": "Sales", "members": {"remove": ["kim"]}}]
    )
    assert steps(result) == ["update Sales", "delete kim_ACME"]


def test_an_instance_brings_its_service_and_a_services_entry_may_name_a_user(acme, run):
    result = run(
        services=[{"name": "CRM2011", "instance": "Site", "wait_timeout": 30}, {"name": "HE", "user": "kim", "state": "absent"}]
    )
    assert steps(result) == ["create CRM2011", "create CRM2011/Site", "deprovision kim_ACME/HE"]


def test_services_share_one_wait(awkward):
    awkward.run("customer", **ACME)
    start = len(awkward.log)
    awkward.run("tenant", tenant=describe(services=[{"name": name} for name in ("DNS", "OCS", "MARCH", "MySQL", "Citrix")]))
    assert "SET" * 5 in "".join(exchange.action for exchange in awkward.log[start:])


def test_a_failure_stops_what_depends_on_it_and_all_that_destroys(acme):
    acme.switches.failing = ("Service OCS",)
    tenant = describe(
        services=[{"name": "OCS"}, {"name": "DNS"}],
        users=[{"name": "sam", "services": [{"name": "OCS"}, *mailbox()]}, {"name": "kim", "state": "absent"}],
    )
    result = acme.fail("tenant", "3 done, 1 failed, 2 not tried", "not operational", "nothing is destroyed", tenant=tenant)
    assert outcomes(result) == {
        **dict.fromkeys(("DNS", "sam_ACME", "sam_ACME/HE"), "done"),
        **dict.fromkeys(("sam_ACME/OCS", "kim_ACME"), "not_tried"),
        "OCS": "failed",
    }
    assert (result["changed"], acme.user("kim").status) == (True, "Provisioned")
    acme.switches.failing = ()
    assert steps(converges(acme, tenant)) == ["provision OCS", "create sam_ACME/OCS", "delete kim_ACME"]


def test_a_plan_is_not_retired_under_a_user_whose_move_is_held(acme):
    acme.subscribe("user_services")
    users = [{"name": name, "services": mailbox("Ex Full")} for name in ("admin", "kim")]
    tenant = describe(services=[{"name": "HE", "user_plans": ["Ex Full"]}], users=users)
    result = acme.run("tenant", tenant=tenant, warns="service 'HE' is not changed yet")
    assert (set(outcomes(result).values()), result["approval_pending"]) == ({"held"}, True)
    assert acme.acme.services["HE"].user_plans == ["EX_BASIC", "EX_FULL"]
    assert acme.same("tenant", tenant=tenant, warns="awaits approval")["approval_pending"]


def test_a_held_joiner_holds_up_only_its_own(acme):
    acme.subscribe()
    groups = [{"name": "Sales", "members": ["kim", "sam"]}]
    tenant = describe(users=[{"name": "sam", "services": mailbox()}], distribution_groups=groups)
    assert outcomes(acme.run("tenant", tenant=tenant, warns="awaits approval")) == dict.fromkeys(
        ("sam_ACME", "sam_ACME/HE", "Sales"), "held"
    )
    assert len(acme.acme.groups[0].lists["members"]) == 1
    acme.answer("accepted")
    assert sorted(steps(converges(acme, tenant))) == ["create sam_ACME/HE", "update Sales"]


def test_only_the_reviewed_plan_is_applied(acme):
    def tenant(password):
        return describe(users=[{"name": "kim", "phone": "1"}, {"name": "sam", "password": password}])

    reviewed = acme.run("tenant", check=True, tenant=tenant("First-pass1"))["plan_id"]
    assert acme.run("tenant", check=True, tenant=tenant("Other-pass2"))["plan_id"] == reviewed
    refused(acme, tenant("First-pass1"), "expect_plan is blank", expect_plan="")
    refused(acme, tenant("First-pass1"), "description of B2", expect_customer="B2")
    acme.user("kim").fields["phone"] = "2"
    refused(acme, tenant("First-pass1"), f"not {reviewed}", "1 to create, 1 to update", expect_plan=reviewed)
    del acme.user("kim").fields["phone"]
    assert acme.run("tenant", tenant=tenant("First-pass1"), expect_plan=["plan-0", reviewed])["changed"]
    acme.same("tenant", tenant=tenant("First-pass1"), expect_plan=reviewed, warns="as described already")


def test_the_same_steps_on_another_server_are_another_plan(plain, awkward):
    here, there = (server.run("tenant", check=True, tenant=new()) for server in (plain, awkward))
    assert here["plan"] == there["plan"]
    assert here["plan_id"] != there["plan_id"]


def test_request_counts(plain):
    users = [{"name": f"u{number}", "password": "First-pass1", "services": mailbox()} for number in range(300)]
    tenant = new(
        services=[{"name": "HE"}],
        users=users,
        contacts=[{"name": f"C{number}", "email": f"c{number}@ledger.example"} for number in range(100)],
        distribution_groups=[
            {"name": f"G{number}", "members": [user["name"] for user in users[number:][:20]]} for number in range(50)
        ],
    )
    plain.run("tenant", tenant=tenant)
    start = len(plain.log)
    plain.same("tenant", tenant=tenant)
    assert start <= 300
    assert len(plain.log) - start <= 50


def test_a_user_is_read_singly_only_where_the_plan_needs_it(awkward):
    start = len(awkward.onboard().log)
    awkward.same("tenant", tenant=describe(users=[{"name": "admin", "upn": "admin@acme.example"}, {"name": "kim", "phone": ""}]))
    reads = [exchange.body for exchange in awkward.log[start:] if exchange.action == "GET" and "<user>" in exchange.body]
    assert ["kim_ACME" in body and "admin" not in body for body in reads] == [True]


@pytest.mark.parametrize(
    ("user", "member"),
    [
        ({"upn": "sam@acme.example"}, "sam"),
        ({"upn": "sam@acme.example"}, "sam_ACME"),
        ({"name": "sam", "first_name": "Sam", "last_name": "Lee"}, "Sam Lee"),
    ],
)
def test_a_group_names_a_new_user_by_what_cpsm_makes_up(acme, run, user, member):
    run(users=[user], distribution_groups=[{"name": "Sales", "members": [member], "owners": [member]}])
    assert [path.split(",")[0] for path in acme.acme.groups[0].lists["members"]] == ["CN=sam_ACME"]


def test_a_name_that_is_taken_still_means_its_holder(acme, run):
    run(
        users=[{"upn": "kim@new.example"}],
        customer={"name": "ACME", "domains": "new.example"},
        services=[{"name": "HE", "mail_domains": {"new.example": "authoritative"}}],
        approval_providers=[{"name": "Workflow Groups", "groups": [{"name": "Gate", "members": ["kim"]}]}],
    )
    assert acme.acme.workflow_groups["gate"].members == ["kim_ACME"]


def test_a_reviewed_removal_hits_only_what_was_reviewed(acme):
    tenant = describe(users=[{"name": "kim", "state": "absent"}])
    reviewed = acme.run("tenant", check=True, tenant=tenant)
    (step,) = reviewed["plan"]
    assert (step["before"]["upn"], step["before"]["goes_with_it"]) == ("kim@acme.example", ["user_service:kim_ACME/HE"])
    acme.run("user", customer="ACME", name="kim", state="absent")
    acme.run("users", customer="ACME", users=[{"name": "kim", "upn": "kim@acme.example", "services": mailbox()}])
    successor = acme.refuse("tenant", "has changed since it was reviewed", tenant=tenant, expect_plan=reviewed["plan_id"])
    for user in (None, "kim"):
        acme.run("service", customer="ACME", name="MARCH", user=user)
    acme.refuse("tenant", "has changed since it was reviewed", tenant=tenant, expect_plan=successor["plan_id"])


def test_a_forced_removal_shows_what_goes_with_it(acme):
    acme.run("distribution_group", customer="ACME", name="Sales")
    result = converges(acme, describe(services=[{"name": "HE", "state": "absent", "force": True}], users=[{"name": "kim"}]))
    lost = "`distribution_group:Sales`, `user_service:admin_ACME/HE`, `user_service:kim_ACME/HE`"
    destroyed, _heading, left_alone = plan_markdown(result).partition("left alone")
    assert (f"goes with it: {lost}" in destroyed, left_alone.strip()) == (True, "- user: `admin_ACME`")


def test_deleting_the_only_owner_or_approver_is_warned_of(acme):
    def lists(name):
        gate = {"name": "Workflow Groups", "groups": [{"name": "Gate", "members": [name]}]}
        return {"distribution_groups": [{"name": "Sales", "owners": [name]}], "approval_providers": [gate]}

    converges(acme, describe(**lists("kim")))
    leaver = [{"name": "kim", "state": "absent"}]
    owners, approvers = acme.call("tenant", check=True, tenant=describe(users=leaver))["warnings"]
    assert ("'Sales' loses all its owners" in owners, "'Gate' loses all its members" in approvers) == (True, True)
    assert "warnings" not in converges(acme, describe(users=leaver, **lists("admin")))


def test_a_rerun_provisions_the_failed_service_that_an_instance_brought(acme):
    tenant = describe(services=[{"name": "CRM2011", "instance": "Site"}])
    acme.switches.failing = ("Service CRM2011",)
    acme.fail("tenant", "not operational", tenant=tenant)
    acme.switches.failing = ()
    assert steps(converges(acme, tenant)) == ["provision CRM2011", "create CRM2011/Site"]
