"""A plan as a person reads it, in the terminal and in Markdown."""

from ansible_collections.cloudportal.cpsm.plugins.module_utils.rendering.markdown import plan_markdown
from ansible_collections.cloudportal.cpsm.plugins.module_utils.rendering.terminal import plan_lines
from support.planning import describe, mailbox


def planned(cpsm, customer=None, **lists):
    result = cpsm.call("tenant", check=True, tenant=describe(customer, **lists))
    assert not result.get("failed"), result["msg"]
    return result


def shown(result):
    return [line.strip() for line in plan_lines(result)]


def test_a_changed_field_is_one_line_under_its_entity(plain):
    plain.onboard().run("user", customer="ACME", name="kim", department="Ops")
    result = planned(plain, users=[{"name": "kim", "department": "Legal"}])
    assert shown(result)[:3] == ["ACME: 1 to update", "~ update user kim_ACME", "department: Ops -> Legal"]
    assert "- **Update** user `kim_ACME`\n  - department: `Ops` → `Legal`\n" in plan_markdown(result)


def test_what_destroys_comes_first_and_is_not_called_left_alone(plain):
    result = planned(plain.onboard(), users=[{"name": "admin", "phone": "1"}], unlisted_users="delete")
    lines = shown(result)
    assert lines[1] == "- delete user kim_ACME (destroys data)"
    assert lines.index("goes with it: user_service:kim_ACME/HE") < lines.index("~ update user admin_ACME")
    assert "kim" not in plan_markdown(result).partition("left alone")[2]


def test_nested_values_are_never_json(plain):
    plain.onboard().run("service", customer="ACME", name="HE", user_plans=[{"name": "Ex Full", "user_limit": 10}, "Ex Basic"])
    plans = [{"name": "Ex Full", "user_limit": 20}, {"name": "Ex Basic", "user_limit": 5}]
    result = planned(
        plain,
        {"name": "ACME", "password_policy": {"minimum_length": 12}},
        services=[{"name": "HE", "user_plans": plans}, {"name": "MARCH", "properties": {"ArchivePassword": "Zq7-one"}}],
        users=[{"name": "kim", "services": mailbox("Ex Full"), "properties": {"title": "Chief, acting"}}],
        approval_providers=[{"name": "Workflow Managers", "subscriptions": [{"scope": "users", "event": "Provision"}]}],
    )
    lines = shown(result)
    assert {
        "user_plans / Ex Full / user_limit: 10 -> 20",
        "user_plans / Ex Basic / user_limit: unlimited -> 5",
        "user_plans: Ex Basic -> Ex Full",
        'properties / title: nothing -> "Chief, acting"',
        "properties / ArchivePassword: ********",
        "subscriptions: adds scope=users event=Provision access=Object",
    } <= set(lines)
    assert [line.endswith("-> 12") for line in lines if line.startswith("password_policy")] == [True]
    assert not set("{}[]") & set("".join(lines) + plan_markdown(result))


def test_origins_pruned_items_outcomes_and_text_that_could_forge_a_line():
    step = {
        "kind": "distribution_group",
        "name": "Sales\n  - delete\x1b[2K",
        "action": "update",
        "before": {"members": ["a", "b"], "hidden": False},
        "after": {"members": ["a"], "hidden": True},
        "destroys": False,
        "origin": ["acme.yml:4"],
        "not_in_file": ["distribution_group_field:Sales/members/b"],
        "outcome": "not_tried",
    }
    unmanaged = {"distribution_group_field": ["Sales/members/b"]}
    assert shown({"customer": "ACME", "plan": [step], "unmanaged": unmanaged})[1:] == [
        r"~ update distribution group Sales\n  - delete\x1b[2K (acme.yml:4): not tried",
        "not in the file: distribution_group_field:Sales/members/b",
        "members: removes b",
        "hidden: false -> true",
    ]
