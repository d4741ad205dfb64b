"""Files that no known tool wrote: nothing is misread, and one round of corrections is enough."""

import re

import pytest
import yaml

HR = """Employee #,Forename,Last Name,Work Email,Manager Email,Status,State,Notes,Departmnt
101,Kim,Lee,kim@acme.example,boss@acme.example,Active,WA,,Sales
102,Bob,Stone,bob@acme.example,boss@acme.example,Terminated,OH,,Sales
"""
KIM = {"first_name": "Kim", "last_name": "Lee", "upn": "kim@acme.example", "enabled": True, "department": "Sales"}
BOB = {"first_name": "Bob", "last_name": "Stone", "upn": "bob@acme.example", "enabled": False, "department": "Sales"}


def block(refusal):
    return yaml.safe_load(refusal[refusal.index("\ncolumns:") :])


@pytest.mark.parametrize(
    ("content", "given", "users"),
    [
        (HR, {}, [KIM, BOB]),
        (HR, {"Work Email": "upn"}, [KIM, BOB]),
        ("Name,Email\nKim Lee,kim@acme.example", {}, [{"full_name": "Kim Lee", "upn": "kim@acme.example"}]),
        ("Username,Enabled\nkim@acme.example,no", {}, [{"upn": "kim@acme.example", "enabled": False}]),
        ("Benutzer;Vorname;Gesperrt\nkim;Kim;ja", {}, [{"name": "kim", "first_name": "Kim", "enabled": False}]),
        ('name,No,"Cost: centre",phone,Phone Number\nkim,1,2,3,4', {}, [{"name": "kim", "phone": "3"}]),
    ],
)
def test_the_block_in_the_error_can_be_pasted(roster, content, given, users):
    assert roster(content, **block(roster.refusal(content, columns=given))) == users


def test_every_heading_is_listed_at_once(roster):
    headings = [f"Extra {number}" for number in range(130)]
    refusal = roster.refusal(f"name,{','.join(headings)}\nkim{',x' * 130}")
    assert refusal.startswith("130 problems")
    assert list(block(refusal)["columns"]) == headings


def test_a_status_that_cannot_be_guessed_must_be_filled_in(roster):
    content = "name,Status\nkim,Active\nbob,On leave"
    assert "'On leave' in 'Status' to 'true or false'" in roster.refusal(content, **block(roster.refusal(content)))


def test_the_count_is_true_and_no_cause_is_lost(roster):
    refusal = roster.refusal("name,enabled\n" + "".join(f"u{number},perhaps\n" for number in range(500)) + ",yes")
    assert refusal.startswith("501 problems, of which 21 are shown")
    assert "row 502: it has neither" in refusal


def test_other_columns(roster):
    assert roster(HR, other_columns="ignore", columns={"Work Email": "upn", "Stauts": "enabled"})[1] == {
        "last_name": "Stone",
        "upn": "bob@acme.example",
    }
    assert "the column Status is not read, so leavers may look active" in roster.said
    assert "columns maps 'Stauts', but there is no such heading" in roster.said
    assert "no heading" in roster.refusal("name,Job\nkim,Head,of sales", other_columns="ignore")


def test_empty_unknown_columns_are_passed_over(roster):
    assert roster("name,Badge\nkim, \nbob") == [{"name": "kim"}, {"name": "bob"}]
    assert not roster.warnings


def test_negation_and_value_maps(roster):
    columns = {
        "Blocked": "not:enabled",
        "Mail box": {"option": "service:HE", "values": {"Large": "Ex Full", True: "Ex Basic", False: None}},
        "Site": {"option": "location", "values": {1: "Leeds", "": "Remote"}},
    }
    assert roster("name,Blocked,Mail box,Site\nkim,yes,LARGE,1\nbob,no,Yes,\nann,,No,1", columns=columns) == [
        {"name": "kim", "enabled": False, "services": [{"name": "HE", "user_plans": ["Ex Full"]}], "location": "Leeds"},
        {"name": "bob", "enabled": True, "services": [{"name": "HE", "user_plans": ["Ex Basic"]}], "location": "Remote"},
        {"name": "ann", "location": "Leeds"},
    ]
    assert "row 2, column B (Mail box): 'Small' is not among" in roster.refusal("name,Mail box\nkim,Small", columns=columns)
    assert "neither yes nor no" in roster.refusal("name,Blocked\nkim,disabled", columns=columns)
    roster("name,Blocked\nkim,yes", columns={"Blocked": "enabled"})
    assert "map it to not:enabled" in roster.said


@pytest.mark.parametrize(
    ("target", "words"),
    [
        ("not:department", "only with a yes-or-no option"),
        ("not:", "not an option"),
        ({"values": {"a": True}}, "needs a form such as"),
        ({"option": "enabled", "value": {}}, "needs a form such as"),
        ({"option": "enabled", "values": ["Active"]}, "needs a form such as"),
    ],
)
def test_faulty_columns(roster, target, words):
    assert words in roster.refusal("name,X\nkim,a", columns={"X": target})


def test_no_header_shows_the_rows(roster):
    refusal = roster.refusal("Liste\n\nKennung;Rufname;Geheim\nkim;Kim;Sunshine")
    assert "row 1: Liste\n  row 3: Kennung | Rufname | Geheim\n  row 4: kim | *** | ***" in refusal


@pytest.mark.parametrize(
    "content",
    ["kim,Sunshine\nbob,Pass1", "user,Kim,Lee,Sunshine1\nbob,Bob,Stone,x", "kim,Accounting,Sunshine", "a@b.example,Sunshine"],
)
def test_no_header_shows_no_password(roster, content):
    assert "Sunshine" not in roster.refusal(content)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("kim,Sales,\nTotal,1,", "row 3: it looks like a total"),
        ("kim,Sales,\nSales Total,,1", "row 3: it looks like a total"),
        ("kim,Sales,\nSumme,1,", "row 3: it looks like a total"),
        ("kim,Sales,\nUsername,Phone,Department\nbob,1,Sales", "row 3: it looks like the header of another table"),
        ("kim,BÃ¼ro,", "damaged by a wrong encoding"),
        ("kim,B\ufffdro,", "damaged by a wrong encoding"),
        ("kim,Sales,\n0,0,0\n0,0,0", "row 3: its name is 0"),
        ("----,----,----\nkim,Sales,", "row 2, column A (name): that is a line"),
        ("#BEZUG!,Sales,", "the error #BEZUG!"),
        ("kim,=A2&B2,", "a formula"),
        ("kim,Sales,########", "Format the column as text"),
    ],
)
def test_what_is_no_user_or_is_damaged(roster, rows, words):
    assert words in roster.refusal(f"name,department,phone\n{rows}")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("kim,Sales,\nCount,1,", r"row 3 \(Count\).*if it is a total"),
        ("kim,Sales,\n1,Total,", r"row 3 \(1\).*if it is a total"),
        ("7,Sales,\n1,Total,", r"row 3 \(1\).*if it is a total"),
        ("kim,Sales,\nTotal,All teams,1", r"row 3 \(Total\).*if it is a total"),
        ("Kim,Legal,\nTotal,Legal,", r"row 3 \(Total\).*if it is a total"),
        ("kim,,2\nTotal,,1", r"row 3 \(Total\).*if it is a total"),
        ("kim,Sales,\ntotal,1,", r"row 3 \(total\).*if it is a total"),
        ("0,Sales,\n1,Sales,", r"row 2 \(0\)"),
        ("Sales,,\nKLee,Sales,", r"row 2 \(Sales\).*a title"),
        ("kim,Sales,\nLEAVERS,,\nbob,Sales,", r"row 3 \(LEAVERS\).*a title"),
        ("kim,B?ro,", "-Encoding UTF8"),
        ("kim,unknown??,", r"department holds a \?"),
        ("kim,Sales,-7922", "subtracted"),
        ("Kim Lee,Sales,\nAnn Berg,IT,", "rows 2.*3.*looks like a person's"),
        ("10,Sales,\n1,Total Rewards,\n12,Sum,", "^$"),
        ("Lee,Sales,7\nSum,Sales,1", "may hold first names"),
        ("kim,IRMÃ\xa0MARIA,", "^$"),
    ],
)
def test_what_could_be_a_person_is_read_as_release_1_0_0_read_it(roster, rows, words):
    cells = [zip(("name", "department", "phone"), row.split(",")) for row in rows.replace("\xa0", " ").split("\n")]
    assert roster(f"name,department,phone\n{rows}") == [{option: cell for option, cell in row if cell} for row in cells]
    assert re.search(words, roster.said)


def test_a_question_mark_is_refused_only_inside_a_name_that_a_directory_exported(roster):
    content = "SamAccountName,GivenName,Department,SID\nkim,{},R?D,1"
    assert "row 2, column B (GivenName): a ? stands for a letter" in roster.refusal(content.format("J?rg"))
    assert roster(content.format("J?rg"), columns={"GivenName": "first_name"})[0]["first_name"] == "J?rg"
    assert roster(content.format("Kim??")) == [{"name": "kim", "first_name": "Kim??", "department": "R?D"}]


def test_damaged_accents_are_taken_from_a_column_that_is_mapped(roster):
    assert roster("name,Surname\nkim,MÃ¼ller", columns={"Surname": "last_name"}) == [{"name": "kim", "last_name": "MÃ¼ller"}]
    assert "damaged by a wrong encoding" in roster.said


def test_peoples_names_are_logons_where_the_upns_are_missing(roster):
    assert roster("Name,UPN,Phone\nKim Lee,,1") == [{"name": "Kim Lee", "phone": "1"}]
    assert "give columns: {Name: name}" in roster.refusal("Name,UPN,Phone\nKim Lee,,1\nAnn Berg,a@a.example,2")


def test_logons_with_spaces_under_username(roster):
    assert roster("Username,UPN\nKim Lee,k@a.example") == [{"name": "Kim Lee", "upn": "k@a.example"}]
    assert "taken as the logon name" in roster.said


@pytest.mark.parametrize(
    ("content", "users", "words"),
    [
        ("name,phone\nkim,1\nLondon", [{"name": "kim", "phone": "1"}, {"name": "London"}], r"row 3 \(London\): nothing but"),
        (
            "name,phone\nAl\nkim,1\nBo\nCy",
            [{"name": "Al"}, {"name": "kim", "phone": "1"}, {"name": "Bo"}, {"name": "Cy"}],
            "title",
        ),
        ("name,password\nkim,********", [{"name": "kim"}], "password is masked"),
        ("name,password\nkim,xxxxxxxx\nbob,########", [{"name": "kim"}, {"name": "bob"}], "rows 2.*3.*masked"),
        ("name,password\nkim,System.Security.SecureString", [{"name": "kim"}], r"\.NET type"),
        ('name,roles\nkim,"System.Collections.Generic.List`1[[System.String, mscorlib]]"', [{"name": "kim"}], r"\.NET type"),
        ("name,property:note\nkim,Who??", [{"name": "kim", "properties": {"note": "Who??"}}], r"note holds a \?"),
        ("name,roles\nkim,System.Object[]", [{"name": "kim"}], r"roles holds the name of a \.NET type.*-join"),
        ("name,first_name\nrene,Ren?", [{"name": "rene", "first_name": "Ren?"}], r"first_name holds a \?"),
        ("Name,UPN\nKim Lee,k@a.example", [{"full_name": "Kim Lee", "upn": "k@a.example"}], "holds people's names"),
        ("Name\nkim\nbob\nAnn Berg", [{"name": "kim"}, {"name": "bob"}, {"name": "Ann Berg"}], "row 4.*looks like a person's"),
        (
            "ann,a@a.example\nname,upn\nsam,s@a.example",
            [{"name": "sam", "upn": "s@a.example", "also_listed": ["ann", "a@a.example"]}],
            r"row 1 \(ann\): left out, as it is above the header",
        ),
        ("ann,,IT\nname,upn,department\nsam", [{"name": "sam", "also_listed": ["ann"]}], r"row 1 \(ann\): left out"),
        ("ABerg,IT\nname,department\nSRoth", [{"name": "SRoth", "also_listed": ["ABerg"]}], r"row 1 \(ABerg\): left out"),
        ("Contact name,Contact phone\nKim Lee,1\nname\nsam", [{"name": "sam"}], "row 1: it may head another table"),
        (
            "name,phone\nal\nkim,1\nLee\nbob,2",
            [{"name": "al"}, {"name": "kim", "phone": "1"}, {"name": "Lee"}, {"name": "bob", "phone": "2"}],
            r"4 \(Lee\): nothing but",
        ),
        ("ann\nname\nsam", [{"name": "sam", "also_listed": ["ann"]}], r"row 1 \(ann\): left out"),
        ("name,upn\n", [], "a header but no users"),
    ],
)
def test_what_is_doubtful_gets_a_warning(roster, content, users, words):
    assert roster(content) == users
    assert re.search(words, roster.said)


@pytest.mark.parametrize(
    ("content", "users"),
    [
        ("Customer,ACME\nName,Staff list\nDate,2027\nname,phone\nkim,1", [{"name": "kim", "phone": "1"}]),
        ("name,phone\nsum,1\ncount,2", [{"name": "sum", "phone": "1"}, {"name": "count", "phone": "2"}]),
        ("name,phone\nSum,5550100", [{"name": "Sum", "phone": "5550100"}]),
        ("name,department\n1001,Total Rewards", [{"name": "1001", "department": "Total Rewards"}]),
        ("name,property:url\nkim,a.example/?x", [{"name": "kim", "properties": {"url": "a.example/?x"}}]),
        ("name,password\nkim,a?b=A1", [{"name": "kim", "password": "a?b=A1"}]),
        ("SamAccountName,Enabled\nadministrator,yes", [{"name": "administrator", "enabled": True}]),
        ("SamAccountName,Department\nKim Lee,A", [{"name": "Kim Lee", "department": "A"}]),
        ("Contact:,it@a.example\nname,upn\nkim,k@a.example", [{"name": "kim", "upn": "k@a.example"}]),
        ("name,phone\nkim,1\n\ufeffName,Phone\nbob,2", [{"name": "kim", "phone": "1"}, {"name": "bob", "phone": "2"}]),
        ("name,phone\nkim,'020", [{"name": "kim", "phone": "020"}]),
        ("name,account_expires\nkim,12/31/1600 4:00:00 PM", [{"name": "kim", "account_expires": "never"}]),
        ("name,password_expires\nkim,31.01.2027", [{"name": "kim", "password_expires": "2027-01-31"}]),
    ],
)
def test_what_only_looks_odd_is_read_without_a_word(roster, content, users):
    assert roster(content) == users
    assert not roster.warnings


@pytest.mark.parametrize(
    "cell",
    [
        "smtp:k+x@a.example;SMTP:l@a.example;SIP:l@a.example",
        "smtp:k+x@a.example+SMTP:l@a.example+SPO:SPO_1@SPO_2",
        "X500:/o=First Org/cn=Kim Lee smtp:k+x@a.example SMTP:l@a.example",
        "{X400:C=US;A= ;P=Acme;S=Lee;, smtp:k+x@a.example, SMTP:l@a.example}",
        '[""smtp:k+x@a.example"",""SMTP:l@a.example""]',
        "k+x@a.example|SMTP:l@a.example",
    ],
)
@pytest.mark.parametrize("heading", ["proxyAddresses", "email_addresses"])
def test_lists_of_addresses(roster, heading, cell):
    assert roster(f'name,{heading}\nkim,"{cell}"') == [
        {"name": "kim", "email_addresses": ["k+x@a.example", "l@a.example"], "primary_email": "l@a.example"}
    ]


def test_a_date_that_lost_its_format(roster):
    assert "Format the column as a date" in roster.refusal("name,account_expires\nkim,46418")


def test_single_addresses(roster):
    assert roster("upn,mail\nKim Lee <k@a.example>,SMTP:l@a.example") == [{"upn": "k@a.example", "primary_email": "l@a.example"}]
    assert "not a mail address" in roster.refusal("name,mail\nkim,SIP:k@a.example")
    assert "cut the list short" in roster.refusal('name,EmailAddresses\nkim,"{SMTP:k@a.example, smtp:l@a.example...}"')


@pytest.mark.parametrize(("start", "kind"), [("<html><table>", "HTML"), ("\n<table>", "HTML"), ('<?xml version="1.0"?>', "XML")])
def test_markup_that_is_named_xls(roster, start, kind):
    assert (
        roster.refusal(f"{start}\nname\nkim") == f"it is {kind}, whatever its name says. Open it in Excel and save it as .xlsx."
    )


def test_a_narrower_table_above_is_not_passed_over(roster):
    refusal = roster.refusal("Department,Username\nSales,kim\n\nUsername,UPN,Department\nann,ann@a.example,IT")
    assert "row 1: it looks like the header of another table" in refusal


def test_a_stray_quote_in_an_unread_column_swallows_no_rows(roster):
    assert "row 2: a quotation mark" in roster.refusal('name,Job\nkim,"Head\nbob,x\nann,"Clerk"', other_columns="ignore")
    assert roster('name,Job\nkim,"Head\nof ""IT""" \nbob,x', other_columns="ignore") == [{"name": "kim"}, {"name": "bob"}]


@pytest.mark.parametrize("row", ["Razem,2", "2,2", "Last updated,2027-01-05", "# left in May,ask HR", "(required),optional"])
def test_a_row_unlike_the_others_is_named(roster, row):
    roster(f"SamAccountName,Department\nkim,Sales\nbob,IT\nABerg,IT\n{row}")
    assert f"row 5 ({row.partition(',')[0]}): the name is unlike the others" in roster.said


@pytest.mark.parametrize("content", ["Name,Surname\nKim,Lee", "Name\nSales\nFinance", "Name\n王伟\n李娜", "Name\nkim lee"])
def test_what_may_be_no_logon_is_named(roster, content):
    roster(content)
    assert "taken as the logon name" in roster.said


def test_logons_under_name_stay_logons_beside_an_exports_headings(roster):
    assert roster("Name,UserPrincipalName,Title\nkim,k@a.example,Head") == [{"name": "kim", "upn": "k@a.example"}]


def test_a_password_that_a_spreadsheet_rounded_is_refused_and_not_shown(roster):
    message = roster.refusal("name,password\nkim,1.23457E+11")
    assert ("what a spreadsheet left" in message, "23457" in message) == (True, False)
