"""What goes is what was shown, and a plan that passes is one that the run can do."""

import ast

import pytest

from support.harness import ROOT
from support.planning import converges, describe, mailbox, new, outcomes, refused, steps, watched

KIM = {"name": "kim", "upn": "kim@acme.example", "services": mailbox()}
SITE = {"name": "SharePoint2010", "instance": "Intranet"}


@pytest.fixture
def acme(plain):
    return plain.onboard()


def plan_id(cpsm, tenant):
    result = cpsm.call("tenant", check=True, tenant=tenant)
    assert not result.get("failed"), result["msg"]
    return result["plan_id"]


def is_stale(cpsm, tenant, reviewed):
    return cpsm.refuse("tenant", "has changed since it was reviewed", tenant=tenant, expect_plan=reviewed)


def replace_kim(cpsm):
    cpsm.run("user", customer="ACME", name="kim", state="absent")
    cpsm.run("users", customer="ACME", users=[KIM])


def test_a_service_takes_its_instances_along_only_by_force(acme):
    converges(acme, describe(services=[SITE]))
    whole = {"name": "SharePoint2010", "state": "absent"}
    refused(acme, describe(services=[whole]), "Its instances would go with it", "Intranet", "force: true")
    acme.refuse("service", "Intranet", customer="ACME", **whole)

    forced = describe(services=[{**whole, "force": True}])
    reviewed = plan_id(acme, forced)
    converges(acme, describe(services=[{**SITE, "instance": "Shop"}], users=[{"name": "kim", "services": [SITE]}]))
    is_stale(acme, forced, reviewed)
    (step,) = converges(acme, forced)["plan"]
    assert (step["ref"], step["before"]["goes_with_it"]) == (
        "service:SharePoint2010",
        [
            "service:SharePoint2010/Intranet",
            "service:SharePoint2010/Shop",
            "user_service:kim_ACME/SharePoint2010",
            "user_service:kim_ACME/SharePoint2010/Intranet",
        ],
    )


def test_a_service_goes_after_instances_that_are_described_as_absent(acme):
    converges(acme, describe(services=[SITE]))
    tenant = describe(services=[{"name": "SharePoint2010", "state": "absent"}, {**SITE, "state": "absent"}])
    assert steps(converges(acme, tenant)) == ["delete SharePoint2010/Intranet", "deprovision SharePoint2010"]


@pytest.mark.parametrize(
    "lists",
    [
        {"users": [{"name": "kim", "services": [{"name": "HE", "state": "absent"}]}]},
        {"users": [{"name": "kim", "roles": ["Customer Administrator"]}]},
        {"distribution_groups": [{"name": "Payroll", "members": ["kim"]}]},
        {"approval_providers": [{"name": "Workflow Groups", "groups": [{"name": "Gate", "members": ["kim"]}]}]},
    ],
    ids=["mailbox", "role", "member", "approver"],
)
def test_a_review_does_not_pass_to_a_namesake(acme, lists):
    reviewed = plan_id(acme, describe(**lists))
    replace_kim(acme)
    is_stale(acme, describe(**lists), reviewed)


def test_a_group_that_has_filled_is_another_loss(acme):
    acme.run("distribution_group", customer="ACME", name="Sales")
    tenant = describe(distribution_groups=[{"name": "Sales", "state": "absent"}])
    reviewed = plan_id(acme, tenant)
    acme.run("distribution_group", customer="ACME", name="Sales", members=["kim"])
    assert is_stale(acme, tenant, reviewed)["plan"][0]["before"]["members"] == ["kim@acme.example"]


def test_namesake_groups_have_refs_and_ids_of_their_own(acme):
    groups = [{"name": "Sales", "email": f"{place}@acme.example"} for place in ("north", "south")]
    converges(acme, describe(distribution_groups=groups))
    for change in ({"state": "absent"}, {"hidden": True}):
        plans = [acme.run("tenant", check=True, tenant=describe(distribution_groups=[{**group, **change}])) for group in groups]
        assert [plan["plan"][0]["ref"] for plan in plans] == [f"distribution_group:Sales ({group['email']})" for group in groups]
        assert plans[0]["plan_id"] != plans[1]["plan_id"]


def test_a_deleted_user_shows_the_lists_that_it_leaves(acme):
    gate = {"name": "Workflow Groups", "groups": [{"name": "Gate", "members": ["kim", "admin"]}]}
    converges(acme, describe(distribution_groups=[{"name": "Sales", "members": ["kim"]}], approval_providers=[gate]))
    (step,) = converges(acme, describe(users=[{"name": "kim", "state": "absent"}]))["plan"]
    assert step["before"]["taken_off"] == ["Gate/members", "Sales/members"]
    assert (acme.acme.groups[0].lists.get("members", []), acme.acme.workflow_groups["gate"].members) == ([], ["admin_ACME"])


def test_the_order_of_entries_counts_only_where_it_picks_the_administrator(plain):
    users = [{"name": name} for name in ("ann", "bob", "cy")]
    assert plan_id(plain, new(users=users)) == plan_id(plain, new(users=[users[0], users[2], users[1]]))
    assert plan_id(plain, new(users=users)) != plan_id(plain, new(users=users[::-1]))
    contacts = [{"name": name, "email": f"{name}@ledger.example"} for name in "AB"]
    plain.onboard()
    assert len({plan_id(plain, describe(users=users[::way], contacts=contacts[::way])) for way in (1, -1)}) == 1


def test_without_waiting_nothing_is_destroyed_after_a_failure(acme):
    acme.switches.failing = ("Service OCS",)
    result = acme.fail(
        "tenant", tenant=describe(services=[{"name": "OCS"}], users=[{"name": "kim", "state": "absent"}]), wait=False
    )
    assert outcomes(result) == {"OCS": "failed", "kim_ACME": "not_tried"}
    assert acme.state()["customers"]["acme"]["users"]["kim_acme"]["status"] == "Provisioned"


def test_a_failed_removal_stops_the_other_removals(acme):
    acme.run("distribution_group", customer="ACME", name="Sales")
    acme.switches.failing = ("kim_ACME",)
    gone = {"state": "absent"}
    result = watched(acme, describe(users=[{"name": "kim", **gone}], distribution_groups=[{"name": "Sales", **gone}]))
    assert outcomes(result) == {"kim_ACME": "failed", "Sales": "not_tried"}
    assert acme.acme.groups[0].enabled


def test_a_refused_removal_stops_those_in_its_own_wave(acme):
    acme.run("users", customer="ACME", users=[{"name": "lee"}, {"name": "sam"}])
    lee, original = acme.user("lee"), acme.server.api.answer

    def hold_lee(body, *more, **options):
        lee.held = b"NotProvisioned" in body  # as if somebody had just asked for a change in the panel
        return original(body, *more, **options)

    acme.server.api.answer = hold_lee
    result = acme.fail(
        "tenant", tenant=describe(users=[{"name": name, "state": "absent"} for name in ("lee", "sam")]), batch_size=1
    )
    assert outcomes(result) == {"lee_ACME": "failed", "sam_ACME": "not_tried"}
    assert acme.state()["customers"]["acme"]["users"]["sam_acme"]["status"] == "Provisioned"


def test_an_instance_takes_a_seat_of_its_service(acme):
    converges(acme, describe(services=[{"name": "SharePoint2010", "user_limit": 1}, SITE]))
    kim, admin = ({"name": name, "services": [SITE]} for name in ("kim", "admin"))
    refused(acme, describe(users=[kim, admin]), "2 users would have a seat of service 'SharePoint2010'")
    assert steps(converges(acme, describe(users=[kim]))) == [f"create kim_ACME/SharePoint2010{end}" for end in ("", "/Intranet")]


def test_a_users_service_frees_the_seats_of_its_instances(acme):
    converges(acme, describe(services=[{**SITE, "user_limit": 1}], users=[{"name": "kim", "services": [SITE]}]))
    users = [{"name": "admin", "services": [SITE]}, {"name": "kim", "services": [{"name": "SharePoint2010", "state": "absent"}]}]
    converges(acme, describe(users=users))
    assert "intranet" in acme.user("admin").services["SharePoint2010"].instances


def test_a_users_service_needs_an_enabled_plan(acme):
    tenant = describe(services=[{"name": "OCS", "user_plans": []}], users=[{"name": "kim", "services": [{"name": "OCS"}]}])
    refused(acme, tenant, "no user plan of service 'OCS' enabled")


def test_a_leaver_who_is_left_off_keeps_its_upn(acme):
    acme.run("user", customer="ACME", name="kim", enabled=False)
    successor = {"name": "kim2", "upn": "kim@acme.example", "primary_email": "kim2@acme.example"}
    tenant = describe(users=[{"name": "kim", "upn": "old@acme.example"}, successor], revive=False)
    refused(acme, tenant, "user 'kim_ACME'", "keeps the UPN kim@acme.example")


def test_a_service_waits_while_enabling_its_user_is_held(acme):
    acme.run("user", customer="ACME", name="kim", enabled=False)
    acme.subscribe()
    tenant = describe(users=[{"name": "kim", "enabled": True, "services": mailbox("Ex Full")}])
    assert outcomes(acme.run("tenant", tenant=tenant, warns="awaits approval")) == dict.fromkeys(
        ("kim_ACME", "kim_ACME/HE"), "held"
    )
    assert acme.same("tenant", tenant=tenant, warns="awaits approval")["approval_pending"]
    acme.answer("accepted")
    converges(acme, tenant)
    assert acme.user("kim").services["HE"].user_plans == ["EX_FULL"]


def test_an_entrys_wait_timeout_is_its_own(awkward):
    awkward.onboard().switches.provisioning_requests = 12
    result = awkward.call("tenant", tenant=describe(services=[{"name": "DNS", "wait_timeout": 0}, {"name": "OCS"}]))
    assert outcomes(result) == {"DNS": "failed", "OCS": "done"}
    assert "within 0 seconds" in result["msg"]


@pytest.mark.parametrize("entry", [[], [{"name": "kim", "services": mailbox("Ex Full")}]], ids=["unlisted", "left off"])
def test_a_disabled_leaver_keeps_its_plan_and_blocks_nobody(acme, entry):
    acme.run("user", customer="ACME", name="kim", enabled=False)
    users = [{"name": "admin", "services": mailbox("Ex Full")}, *entry]
    tenant = describe(services=[{"name": "HE", "user_plans": ["Ex Full", "Ex Kiosk"]}], users=users, revive=False)
    assert "EX_BASIC of service 'HE' stays enabled" in (warning := converges(acme, tenant)["warnings"][0])
    assert ("kim_ACME" in warning, acme.user("admin").services["HE"].user_plans) == (True, ["EX_FULL"])
    assert acme.acme.services["HE"].user_plans == ["EX_BASIC", "EX_FULL", "EX_KIOSK"]
    acme.run("user", customer="ACME", name="kim", state="deprovisioned")
    converges(acme, tenant)
    assert acme.acme.services["HE"].user_plans == ["EX_FULL", "EX_KIOSK"]


def test_a_disabled_leaver_keeps_its_service_and_its_domain(acme):
    kim = {"name": "kim", "upn": "kim@old.example", "enabled": False, "services": [{"name": "OCS"}]}
    converges(acme, describe({"name": "ACME", "domains": ["old.example"]}, services=[{"name": "OCS"}], users=[kim]))
    result = converges(
        acme, describe({"name": "ACME", "domains": [], "phone": "1"}, services=[{"name": "OCS", "state": "absent"}])
    )
    assert [warning.partition(",")[0] for warning in result["warnings"]] == [
        "The customer keeps service 'OCS'",
        "The customer keeps the domain old.example",
    ]
    assert ("OCS" in acme.user("kim").services, "old.example" in acme.acme.domains) == (True, True)


def test_only_the_engine_changes_a_job():
    fields = {"goal", "entity", "plan", "diff", "done", "awaited", "changed", "held", "error"}
    found = []
    for path in (ROOT / "plugins/module_utils").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())) if path.parent.name != "engine" else ():
            if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store) and node.attr in fields:
                found += [f"{path.name}: {ast.unparse(node)}"] if ast.unparse(node.value) not in ("self", "move") else []
    assert found == []
