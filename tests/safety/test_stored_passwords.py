"""A first-passwords file that an earlier release wrote."""

import csv

from support.harness import ROOT


def test_the_file_of_release_1_1_0_only_grows(plain, tmp_path):
    stored, path = (ROOT / "tests/data/first-passwords-1.1.0.csv").read_bytes(), tmp_path / "first.csv"
    path.write_bytes(stored)
    plain.onboard().change("users", customer="ACME", users=[{"name": "sam"}, {"name": "zoe"}], first_passwords=str(path))

    assert path.read_bytes().startswith(stored)
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert [row["full_name"] for row in rows[:2]] == ["Sam Ødegård", '\'=Lee, "Ann"']
    assert [(row["user"], row["password"]) for row in rows[2:]] == [
        (f"{name}_ACME", plain.user(name).password) for name in ("sam", "zoe")
    ]
    assert plain.user("sam").password != rows[0]["password"]  # that was an earlier Sam's
