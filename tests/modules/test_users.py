import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils import session
from ansible_collections.cloudportal.cpsm.plugins.module_utils.edge.runner import execute
from support.harness import ACME, MAILBOX, module


def staff(count, **more):
    return [{"name": f"u{number}", "services": MAILBOX, **more} for number in range(count)]


@pytest.mark.http
def test_a_thousand_users_in_few_requests(plain):
    plain.run("customer", **ACME)
    plain.run("service", customer="ACME", name="HE")
    users = [{**user, "password": f"Secret-{number}"} for number, user in enumerate(staff(1000))]
    start, connections = len(plain.log), plain.server.connections
    assert len(plain.run("users", customer="ACME", users=users)["created"]) == 1000
    assert len(plain.log) - start <= 150
    assert plain.server.connections - connections <= 4  # kept alive, one for each concurrent read
    assert all(user.services["HE"].status == "Provisioned" for user in plain.acme.users.values())
    start = len(plain.log)
    plain.same("users", customer="ACME", users=users)
    assert len(plain.log) - start <= 50


@pytest.mark.parametrize("concurrency", [1, 3])
@pytest.mark.http
def test_chained_reads_keep_to_the_concurrency(plain, concurrency):
    connections = plain.onboard().server.connections
    assert len(plain.run("users", customer="ACME", users=staff(30), batch_size=2, concurrency=concurrency)["created"]) == 30
    assert plain.server.connections - connections <= concurrency


@pytest.mark.http
def test_single_reads_keep_to_the_concurrency(awkward):
    awkward.onboard()
    connections = awkward.server.connections
    awkward.run("users", customer="ACME", users=staff(30), concurrency=3)
    assert awkward.server.connections - connections <= 3


def test_the_result_names_each_user_and_the_diff_only_those_who_change(acme):
    acme.run("users", customer="ACME", users=staff(2))
    users = [{"name": "admin"}, {"name": "kim", "phone": "1"}, {"name": "sam"}, {"name": "u0", "state": "absent"}]
    result = acme.change("users", customer="ACME", users=users)
    assert [result[key] for key in ("unchanged", "updated", "created", "removed", "unlisted")] == [
        [f"{name}_ACME"] for name in ("admin", "kim", "sam", "u0", "u1")
    ]
    assert [diff["after_header"] for diff in result["diff"]] == ["User 'kim'", "User 'sam'", "User 'u0'"]


def test_all_errors_come_together_before_any_write(acme):
    users = [
        {"name": "fine"},
        {"name": "kim"},
        {"upn": "KIM@acme.example"},
        {"name": "new"},
        {"name": "NEW_acme"},
        {"name": "much.too.long.a.name"},
        {"name": "a", "services": [{"name": "HE", "user_plan": "Gold"}, {"name": "Fax"}]},
        {"name": "b", "account_expires": "soon"},
        {"name": "c", "services": [{"name": "HE"}, {"name": "Hosted Exchange"}]},
    ]
    words = (
        "7 problems",
        "'KIM@acme.example' is listed twice",
        "'NEW_acme' is listed twice",
        "25 characters",
        "'Gold'",
        "'Fax'",
        "'soon'",
    )
    acme.refuse("users", *words, customer="ACME", users=users)


def test_the_first_listed_becomes_the_administrator(cpsm):
    cpsm.run("customer", **ACME)
    result = cpsm.fail(
        "users", "in place of User 'zed'", customer="ACME", users=[{"name": "zed", "upn": "z@other.example"}, {"name": "amy"}]
    )
    assert (len(result["failures"]), cpsm.acme.users) == (2, {})
    cpsm.change("users", customer="ACME", users=[{"name": "zed"}, {"name": "amy"}])
    assert ["Customer Administrator" in cpsm.user(name).roles for name in ("zed", "amy")] == [True, False]


def test_refused_users_do_not_stop_the_others(acme):
    users = staff(12)
    users[3]["upn"], users[8]["password"] = "u3@other.example", "tooplain"
    result = acme.fail("users", "User 'u3'", "User 'u8'", customer="ACME", users=users, batch_size=5)
    assert [(failure["name"], failure["error"]["id"]) for failure in result["failures"]] == [("u3_ACME", 15), ("u8_ACME", 15)]
    assert (result["changed"], len(result["created"])) == (True, 10)
    start = len(acme.log)
    assert acme.run("users", customer="ACME", users=staff(12))["created"] == ["u3_ACME", "u8_ACME"]
    assert [write.body.count("<user>") for write in acme.writes(start)] == [2, 2]


def test_a_limit_or_a_failed_provisioning_is_reported_by_user(acme):
    acme.run("service", customer="ACME", name="HE", user_limit=4)
    acme.switches.failing = ("User u1_",)
    result = acme.fail("users", "limit of 4", "Provisioning failed", customer="ACME", users=staff(4))
    assert ([failure["name"] for failure in result["failures"]], result["created"]) == (
        ["u1_ACME", "u3_ACME"],
        ["u0_ACME", "u2_ACME"],
    )


def test_services_come_before_disabling_and_after_enabling(acme):
    acme.change("users", customer="ACME", users=[{"name": "sam", "enabled": False, "services": MAILBOX}])
    assert (acme.user("sam").enabled, acme.user("sam").services["HE"].status) == (False, "Provisioned")
    larger = [{"name": "HE", "user_plan": "Ex Full"}]
    acme.refuse("users", "disabled user's services", customer="ACME", users=[{"name": "sam", "services": larger}])
    acme.change("users", customer="ACME", users=[{"name": "sam", "enabled": True, "services": larger}])


def test_without_waiting_services_still_follow_their_users(acme):
    assert acme.run("users", customer="ACME", users=staff(3), wait=False)["request_ids"]
    acme.state()
    acme.same("users", customer="ACME", users=staff(3))


@pytest.mark.parametrize(
    ("action", "after"),
    [
        ("keep", (True, "Provisioned")),
        ("disable", (False, "Provisioned")),
        ("deprovision", (True, "NotProvisioned")),
        ("delete", None),
    ],
)
def test_unlisted(acme, action, after):
    acme.run("users", customer="ACME", users=staff(2))
    task = {"customer": "ACME", "users": [{"name": "u0"}], "unlisted": action, "protect": ["admin@acme.example", "U1"]}
    (acme.same if action == "keep" else acme.change)("users", **task)
    kim = acme.acme.users.get("kim_acme")
    assert (kim and (kim.enabled, kim.status)) == after
    assert all(acme.user(name).enabled and acme.user(name).status == "Provisioned" for name in ("admin", "u0", "u1"))


def test_unlisted_has_limits(acme):
    acme.refuse(
        "users", "would hit 2 users", "max_removals is 1", customer="ACME", users=staff(1), unlisted="delete", max_removals=1
    )
    acme.refuse("users", "users is empty", customer="ACME", users=[], unlisted="disable")
    acme.refuse("users", "last user", customer="ACME", users=[{"name": "kim", "state": "absent"}], unlisted="delete")
    acme.run("users", customer="CSP", users=[{"name": "ops"}], unlisted="delete")
    assert list(acme.world.customers["csp"].users) == ["api_csp", "ops_csp"]


def test_nobody_is_deleted_if_the_only_successor_was_refused(acme):
    acme.fail("users", "last user", customer="ACME", users=[{"name": "sam", "upn": "sam@other.example"}], unlisted="delete")
    assert [user.status for user in acme.acme.users.values()] == ["Provisioned"] * 2


def test_long_work_reports_progress(acme, monkeypatch):
    monkeypatch.setattr(session, "PROGRESS_INTERVAL", 0)
    lines = []
    execute(
        module("cpsm_users").OPERATION,
        {**acme.connection, "customer": "ACME", "users": staff(4), "batch_size": 2},
        report=lines.append,
    )
    assert "sent 2 of 4 changes" in lines


def test_a_user_without_a_name_cannot_take_anothers(acme):
    acme.refuse("users", "may get the name of User 'Bob'", customer="ACME", users=[{"upn": "bob@acme.example"}, {"name": "Bob"}])


def test_a_misspelt_protection_stops_the_removal(acme):
    task = {"customer": "ACME", "users": [{"name": "kim"}, {"name": "sam"}], "unlisted": "delete"}
    acme.refuse("users", "protect names admn", "admin_ACME", **task, protect=["admn"])
    assert acme.change("users", **task, protect=["sam"])["removed"] == ["admin_ACME"]
