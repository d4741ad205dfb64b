import json

from support.harness import Cpsm


def results(outcome):
    return {row["check"]: row["result"] for row in outcome["checks"]}


def test_it_tells_the_dialects_apart_and_removes_only_what_it_made():
    seen = {}
    for dialect in ("plain", "awkward"):
        with Cpsm(dialect) as cpsm:
            before = cpsm.onboard().state()
            outcome = cpsm.run("selftest", write=True)
            assert (outcome["changed"], outcome["problems"], cpsm.state()) == (True, [], before)
            seen[dialect] = results(outcome)
    # A check with a cost only reads, and needs an existing group or instance to look at.
    certain = {row["check"] for row in outcome["checks"] if not row["costs"]}
    assert [seen["plain"][check] for check in certain].count("not tried") == 2
    assert "differs" not in seen["plain"].values()
    assert {check for check, result in seen["awkward"].items() if result != seen["plain"][check]} == {
        "FIND matches whole names only",
        "FIND can filter customers by parent",
        "A SET of a user returns a request id",
        "A GET of several users returns them all",
        "A page holds as many groups as asked for",
    }


def test_a_wrong_assumption_is_a_problem(plain):
    plain.switches.lists_merge, plain.switches.first_page = True, 0
    outcome = plain.run("selftest", write=True)
    assert [problem.split()[3] for problem in outcome["problems"]] == ["domains", "addresses", "roles"]
    assert results(outcome)["Pages count from 1"] == "differs"
    assert list(plain.world.customers) == ["csp"]


def test_a_reply_of_another_shape_is_a_problem(plain):
    plain.switches.hidden_tags = ("addresses",)
    (row,) = (row for row in plain.same("selftest")["checks"] if row["result"] == "differs")
    assert "primary_email" in row["detail"]


def test_a_customer_that_cannot_be_removed_is_named(plain):
    plain.switches.failing = ("Deprovision Customer",)
    outcome = plain.run("selftest", write=True)
    assert f"{outcome['customer']} is left over" in " ".join(outcome["table"])


def test_check_mode_only_reads(plain):
    assert results(plain.same("selftest", check=True, write=True))["A customer can be created"] == "not tried"


def test_the_transcript_holds_no_credentials_and_nobody_elses_data(acme):
    outcome = acme.run("selftest", write=True, transcript=True)
    text = json.dumps(outcome["exchanges"]).lower()
    assert f"admin_{outcome['customer']}".lower() in text
    assert not [word for word in ("acme", "csp", "provider.example", "rehearse", "aa1!", "hosting") if word in text]
