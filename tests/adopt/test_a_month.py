"""A help desk works with the joiner, the leaver and the panel, while a pipeline applies the file."""

import pytest

from support.adopting import edits

INSIDE = {"customer": "ACME"}
SAM = {
    "name": "sam",
    "upn": "sam@acme.example",
    "first_name": "Sam",
    "last_name": "No",
    "password": "Sams-own-1",
    "services": [{"name": "HE", "user_plan": "Ex Basic"}],
}
FORWARD = [{"name": "HE", "properties": {"ForwardTo": "sam@acme.example"}}]


def passes(result):
    assert not result.get("failed"), result["msg"]
    return result


@pytest.mark.http
def test_no_apply_undoes_the_help_desks_work(keep, cpsm):
    file = keep(server=cpsm)
    with edits(file):
        passes(file.staff("joiner", check=True, user=SAM, groups=["Sales"]))
    lines = ("  - name: sam", "    upn: sam@acme.example", "    first_name: Sam", '    last_name: "No"', "    services: *mailbox")
    with edits(file, *(f"+{line}" for line in lines), "+      - sam"):
        passes(file.staff("joiner", user=SAM, groups=["Sales"]))
    file.assert_is_the_servers()

    passes(file.staff("leaver", user="kim@acme.example", successor="sam@acme.example", services=FORWARD))
    file.assert_is_the_servers()
    for words in ("enabled: false", "ForwardTo: sam@acme.example", "owners: [sam]", "members: [sam]"):
        assert words in file.text

    cpsm.run(
        "users", **INSIDE, users=[{"name": "lee", "department": "Legal", "services": [{"name": "HE", "user_plan": "Ex Full"}]}]
    )
    cpsm.run("contact", **INSIDE, name="Auditor", email="audit@one.example", postcode="01234")
    cpsm.run("distribution_group", **INSIDE, name="Legal", members=["lee", "Auditor"])
    file.adopt()
    file.assert_is_the_servers()

    passes(file.staff("leaver", user="kim", mode="delete"))
    file.assert_is_the_servers()
    assert ("kim" in file.text, "kim_acme" in cpsm.acme.users, "Sams-own-1" in file.text) == (False, False, False)


def test_the_joiner_and_the_leaver_adopt_only_their_own_change(keep, plain):
    file = keep()
    plain.run("users", **INSIDE, users=[{"name": "admin", "phone": "1"}, {"name": "eve"}])
    plain.run("distribution_group", **INSIDE, name="Sales", members={"add": ["admin"]})
    with edits(file, "+    enabled: false", "-      - lee"):
        passes(file.staff("leaver", user="lee"))


FAULTS = {
    "another's": (lambda file: file.path.write_text(file.text.replace("name: ACME", "name: BETA")), "BETA, not ACME"),
    "missing": (lambda file: file.path.unlink(), "cannot be read"),
    "broken": (lambda file: file.path.write_text(file.text + "<<<<<<< HEAD\n"), "cannot be read"),
    "read-only": (lambda file: file.path.chmod(0o444), "read-only"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_file_stops_a_joiner_and_a_deletion_but_no_lock_out(keep, plain, fault):
    file, (spoil, words) = keep(), FAULTS[fault]
    spoil(file)
    start = len(plain.log)
    assert words in file.staff("joiner", user=SAM)["msg"]
    assert not plain.writes(start)
    result = file.staff("leaver", user="lee", mode="delete")
    assert (result["failed"], result["locked_out"], words in result["msg"]) == (True, True, True)
    assert (plain.user("lee").enabled, plain.user("lee").status) == (False, "Provisioned")


def test_a_leaver_from_a_roster_is_locked_out_and_the_run_says_what_is_left(keep, plain, tmp_path):
    (tmp_path / "staff.csv").write_text("name\neve\n")
    file = keep(("      - lee\n", "      - eve\n"), more="tenant_users_file: staff.csv\n")
    with edits(file, "-      - eve"):
        result = file.staff("leaver", user="eve", mode="delete")
    assert (result["failed"], "staff.csv" in result["msg"], "eve_acme" in plain.acme.users) == (True, True, False)
