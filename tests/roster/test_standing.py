"""Leavers, blocked users and mailboxes that are no people get no working account in silence, whichever advice is followed."""

import pytest
import yaml

ANN, BOB = "ann@acme.example", "bob@acme.example"


def staff(heading, ann, bob):
    return f"UPN;{heading}\n{ANN};{ann}\n{BOB};{bob}"


def suggested(roster, content, **options):
    refusal = roster.refusal(content, **options)
    return yaml.safe_load(refusal[refusal.index("\ncolumns:") :])["columns"]


def working(users):
    return [user["upn"] for user in users if user.get("enabled", True) and user.get("account_expires", "never") > "2025"]


# A heading, the cell of somebody who works there, and that of a row that should get no working account.
KNOWN = [
    *(
        (heading, "", day)
        for heading, day in (
            ("Termination Date", "2024-03-31"),
            ("Last Day Worked", "31 Mar 2024"),
            ("Contract End", "3/31/2024"),
            ("employeeLeaveDateTime", "2024-03-31T00:00:00Z"),
            ("Deleted Date", "2024-03-31"),
            ("Austrittsdatum", "31.03.2024"),
            ("Date de sortie", "31/03/2024"),
            ("Datum uit dienst", "31-03-2024"),
            ("Fecha de baja", "31/03/2024"),
        )
    ),
    ("Term Dt", "", "20240331"),
    ("退職日", "", "2024/03/31"),
    ("userAccountControl", "512", "514"),
    ("msExchRecipientTypeDetails", "1", "16"),
    ("Referentie blokkeren", "False", "True"),
    ("End Date", "31.12.9999", "31.03.2024"),
    ("Is Deleted", "False", "True"),
    ("Blocked", "no", "yes"),
    ("Sign-in blocked", "0", "1"),
    ("Has Left?", "", "x"),
    ("Archived", "N", "Y"),
    ("Anmeldung blockiert", "Nein", "Ja"),
    ("Konto deaktiviert", "FALSCH", "WAHR"),
    ("Connexion bloquée", "Non", "Oui"),
    ("Geblokkeerd", "Nee", "Ja"),
    ("Заблокирован", "Нет", "Да"),
    ("Currently employed", "Yes", "No"),
    ("Activo", "Sí", "No"),
    ("Disabled", "Active", "Disabled"),
    ("Leaver", "", "Leaver"),
    ("Position Status", "Active", "Terminated"),
    ("State", "ACTIVATED", "SUSPENDED"),
    ("Lifecycle", "ACTIVE", "DEPROVISIONED"),
    ("Beschäftigungsverhältnis", "Aktiv", "Ausgeschieden"),
    ("Situação", "Ativo", "Desligado"),
    ("Access", "Member", "Deactivated"),
    ("Type", "User", "Room"),
    ("User type", "Member", "Guest"),
    ("Destination Type", "UserMailbox", "ResourceMailbox"),
    ("Postfachtyp", "Benutzer", "Freigegeben"),
    ("Category", "Employee", "Service account"),
    ("Is Shared Mailbox", "False", "True"),
]
UNKNOWN = [
    ("Poistettu", "Ei", "Kyllä"),
    ("Päättymispäivä", "", "31.03.2024"),
    ("Tila", "Aktiivinen", "Päättynyt"),
    ("Status", "A", "T"),
    ("Status", "3", "0"),
    ("Not blocked", "Yes", "No"),
    ("Reason for leaving", "", "Moved abroad"),
    ("Notes", "", "left in March 2024"),
    ("Account type", "Standard", "Kiosk"),
]


@pytest.mark.parametrize(("heading", "ann", "bob"), KNOWN)
def test_the_suggested_columns_keep_the_row_out(roster, heading, ann, bob):
    content = staff(heading, ann, bob)
    assert working(roster(content, columns=suggested(roster, content))) == [ANN]


@pytest.mark.parametrize(("heading", "ann", "bob"), UNKNOWN)
def test_where_no_guess_is_safe_the_block_cannot_be_pasted_as_it_is(roster, heading, ann, bob):
    content = staff(heading, ann, bob)
    assert "# may mark" in roster.refusal(content)
    assert f"'{heading}'" in roster.refusal(content, columns=suggested(roster, content))


@pytest.mark.parametrize(("heading", "ann", "bob"), KNOWN + UNKNOWN)
def test_passing_the_column_over_gets_a_warning_until_columns_says_so(roster, heading, ann, bob):
    roster(staff(heading, ann, bob), other_columns="ignore")
    assert f"the column {heading} is not read" in roster.said
    if (heading, ann, bob) in KNOWN:
        assert f"row 3 ({BOB}): the column" in roster.said
    assert len(roster(staff(heading, ann, bob), columns={heading: "ignore"})) == 2
    assert not roster.warnings


@pytest.mark.parametrize(
    ("heading", "ann", "bob"),
    [
        ("Hire Date", "", "2024-03-31"),
        ("Probation end date", "", "2024-03-31"),
        ("Marital Status", "Single", "Separated"),
        ("MFA Status", "Enabled", "Disabled"),
        ("Is Manager", "Yes", "No"),
        ("Job Title", "Guest Services", "Room Attendant"),
        ("Team", "Service", "Group"),
        ("Employment Type", "Full-time", "Part-time"),
        ("Beschäftigungsart", "Intern", "Extern"),
        ("Annual leave", "25", "30"),
        ("Gemeinde", "", "Ulm"),
    ],
)
def test_other_columns_are_still_ignored(roster, heading, ann, bob):
    assert suggested(roster, staff(heading, ann, bob)) == {heading: "ignore"}
    roster(staff(heading, ann, bob), other_columns="ignore")
    assert not roster.warnings


def test_any_of_several_columns_keeps_a_user_out(roster):
    content = f"UPN,Enabled,Is Deleted,Status\n{ANN},yes,no,Active\n{BOB},yes,yes,Active\nc@a.example,no,no,Active"
    content += "\nd@a.example,yes,no,Left"
    assert working(roster(content, columns=suggested(roster, content))) == [ANN]


def test_a_second_leaving_date_is_not_ignored(roster):
    assert suggested(roster, staff("Exit date;Last day", ";", "2024-03-31;2024-03-28"))["Last day"] == "decide"


def test_a_column_that_adds_nothing_gets_no_warning(roster):
    roster(staff("Enabled;Termination Date", "yes;", "no;2024-03-31"), other_columns="ignore")
    assert not roster.warnings


def test_a_mark_in_an_export_is_named_though_the_account_is_enabled(roster):
    roster('SamAccountName,Enabled,DistinguishedName\nann,True,"CN=A,OU=Staff"\nbob,True,"CN=B,OU=Leavers"')
    assert "row 3 (bob): the column DistinguishedName is not read, so leavers may look active" in roster.said


def test_an_export_in_a_language_that_is_not_known(roster):
    roster(f"User principal name,DirSyncEnabled,Estä tunnistetiedot\n{ANN},,False\n{BOB},,True")
    assert "the column Estä tunnistetiedot is not read, so leavers may look active" in roster.said


def test_no_password_is_shown_among_the_values(roster):
    assert "Sunshine" not in roster.refusal(staff("Old password", "Active", "Sunshine"))


def test_a_row_that_columns_leaves_out_stays_listed(roster):
    assert roster(staff("Person", "yes", "no"), columns={"Person": "not:leave_out"}) == [{"upn": ANN, "also_listed": [BOB]}]
    assert f"row 3 ({BOB}): left out" in roster.said


@pytest.mark.parametrize(
    ("heading", "ann", "bob", "target"),
    [
        ("Enabled", "yes", "", "enabled"),
        ("In post", "Yes", " ", "enabled"),
        ("Gesperrt", "nein", "", "not:enabled"),
        ("Status", "Active", "", {"option": "enabled", "values": {"Active": True}}),
        ("Active;Enabled", "yes;yes", ";yes", "enabled"),
    ],
)
def test_a_blank_in_the_column_that_decides_is_named(roster, heading, ann, bob, target):
    roster(staff(heading, ann, bob), columns={heading.partition(";")[0]: target})
    assert f"row 3 ({BOB}): the file does not say whether the account is blocked" in roster.said


def test_columns_can_say_what_a_blank_means(roster):
    columns = {"Active": {"option": "enabled", "values": {True: True, "": False}}}
    assert working(roster(staff("Active", "Yes", ""), columns=columns)) == [ANN]
    assert not roster.warnings


def test_get_mguser_that_was_not_asked_who_is_enabled(roster):
    assert len(roster(f'"Id","UserPrincipalName","AccountEnabled"\n"1","{ANN}",\n"2","{BOB}",')) == 2
    assert "blocked users cannot be told apart" in roster.said
    assert "AccountEnabled among its -Property" in roster.said


@pytest.mark.parametrize(
    ("header", "kinds"),
    [
        ("Display name,Email address,Recipient type", ("UserMailbox", "SharedMailbox", "EquipmentMailbox")),
        ("DISPLAY NAME,EMAIL ADDRESS,MAILBOX TYPE", ("User (Archive)", "Shared", "Room")),
    ],
)
def test_the_exchange_admin_centre(roster, header, kinds):
    rows = "".join(f"\n{name.title()},{name}@acme.example,{kind}" for name, kind in zip(("ann", "post", "hall"), kinds))
    assert roster(header + rows) == [
        {"full_name": "Ann", "upn": ANN, "primary_email": ANN, "also_listed": ["post@acme.example", "hall@acme.example"]}
    ]
    assert "rows 3 (post@acme.example), 4 (hall@acme.example): left out as a shared, room" in roster.said


@pytest.mark.parametrize("address", ["Email address", "PrimarySmtpAddress"])
def test_a_mailbox_type_that_is_mapped_to_a_plan_leaves_nobody_out(roster, address):
    users = roster(f"{address},Mailbox type\n{ANN},Shared", columns={address: "upn", "Mailbox type": "service:HE"})
    assert users == [{"upn": ANN, "services": [{"name": "HE", "user_plans": ["Shared"]}]}]


@pytest.mark.parametrize(
    "header",
    [
        "Source Email,Destination Email",
        "SourceIdentity,TargetIdentity",
        "ExportEmailAddress,ImportEmailAddress",
        "Old UPN,New UPN",
        "UPN,Target UPN",
        "Email,New Email",
        "Work Email,New address",
        "Quelladresse,Zieladresse",
        "Legacy address,Address",
        "From,To",
    ],
)
def test_a_migrations_list_gives_the_destination(roster, header):
    content = f"{header}\nann@old.example,{ANN}"
    assert roster(content, columns=suggested(roster, content)) == [{"upn": ANN}]


def test_a_destination_that_is_passed_over_is_named(roster):
    roster(f"UPN,Target UPN\nann@old.example,{ANN}", other_columns="ignore")
    assert "Target UPN is not read, but may hold the addresses after a migration" in roster.said
