import datetime
import io
import zipfile

import openpyxl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.roster import limits
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.roster.limits import RosterError
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.roster.reader import Settings, read_roster

ROWS = [
    ["name", "full_name", "phone", "enabled", "account_expires", "service:HE", "property:title"],
    ["kim", "Søren Müller", "0123", "yes", "2027-01-31", "Ex Basic", "Head"],
    ["sam", "", "", "no", "", "", ""],
]
USERS = [
    {
        "name": "kim",
        "full_name": "Søren Müller",
        "phone": "0123",
        "enabled": True,
        "account_expires": "2027-01-31",
        "services": [{"name": "HE", "user_plans": ["Ex Basic"]}],
        "properties": {"title": "Head"},
    },
    {"name": "sam", "enabled": False},
]


def text(delimiter=",", rows=ROWS, end="\n"):
    return "".join(delimiter.join(row) + end for row in rows)


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "staff"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_roster(str(path), Settings(**options), read.warnings.append)

    read.warnings = []
    return read


def xlsx(**sheets):
    workbook, file = openpyxl.Workbook(), io.BytesIO()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(file)
    return file.getvalue()


def xls(rows):
    workbook, file = xlwt.Workbook(), io.BytesIO()
    sheet = workbook.add_sheet("Staff")
    for number, row in enumerate(rows):
        for place, cell in enumerate(row):
            sheet.write(
                number, place, cell, xlwt.easyxf(num_format_str="D-MMM-YY" if isinstance(cell, datetime.date) else "General")
            )
    workbook.save(file)
    return file.getvalue()


TYPED = [["Staff list"], [], ROWS[0], [*ROWS[1][:3], True, datetime.date(2027, 1, 31), *ROWS[1][5:]], [], ["sam", None, None, 0]]
SAVED = {
    "clean": text(),
    **{encoding: text().encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")},
    "semicolons": text(";"),
    "tabs": text("\t", end="\r\n"),
    "old Mac lines": text(end="\r"),
    "sep line": "sep=;\r\n" + text(";"),
    "PowerShell": "#TYPE Microsoft.ActiveDirectory.Management.ADUser\n"
    + text(rows=[[f'"{cell}"' for cell in row] for row in ROWS]),
    "title": "Staff, as of Monday\n\n" + text(";"),
    "blank rows": text(end="\n,,,,,,\n\n"),
    "stray spaces": text(" ,\xa0"),
    "trailing delimiters": text(end=",,\n"),
    "joined files": text(rows=[ROWS[0], ROWS[1], ROWS[0], ROWS[2]]),
    "xlsx": xlsx(Notes=[["Read me"]], Staff=TYPED),
    "xls": xls(TYPED),
}


@pytest.mark.parametrize("form", SAVED)
def test_files_as_people_save_them(read, form):
    assert read(SAVED[form]) == USERS
    assert bool(read.warnings) == (form == "cp1252")


def test_the_panels_template(read):
    header = "First Name,Surname,Display Name,UPN,Username,Password,Location,Department,Phone Number,Custom Field,Roles,Roles 2"
    assert read(f'{header}\nKim,Lee,Kim Lee,kim@acme.example,kim,,Leeds,Sales,1,c,"A, B",C') == [
        {
            "first_name": "Kim",
            "last_name": "Lee",
            "full_name": "Kim Lee",
            "upn": "kim@acme.example",
            "name": "kim",
            "location": "Leeds",
            "department": "Sales",
            "phone": "1",
            "settings": {"customfield1": "c"},
            "roles": ["A", "B", "C"],
        }
    ]


def test_an_active_directory_export(read):
    content = "DistinguishedName;Enabled;Name;ObjectGUID;SamAccountName;proxyAddresses\n"
    content += 'CN=K;True;Kim Lee;1;kim;"smtp:k@a.example;SMTP:l@a.example;X500:/o"'
    addresses = {"email_addresses": ["k@a.example", "l@a.example"], "primary_email": "l@a.example"}
    assert read(content) == [{"enabled": True, "full_name": "Kim Lee", "name": "kim", **addresses}]


def test_columns_map_and_ignore(read):
    assert read("Login,Job,Badge\nkim,Head,7", columns={"login": "name", "JOB": "property:title", "Badge": "ignore"}) == [
        {"name": "kim", "properties": {"title": "Head"}}
    ]


def test_service_columns(read):
    assert read('name,service:A,Service: B/Site,service:C\nkim,yes,"X, Y",absent')[0]["services"] == [
        {"name": "A"},
        {"name": "B", "instance": "Site", "user_plans": ["X", "Y"]},
        {"name": "C", "state": "absent"},
    ]


def test_workbook_numbers_are_text(read):
    assert read(xlsx(S=[["name", "phone", "password"], [1001, 5550100.0, 12345678]])) == [
        {"name": "1001", "phone": "5550100", "password": "12345678"}
    ]


@pytest.mark.parametrize(
    ("cell", "date_format"),
    [
        ("2027-04-23T00:00:00Z", None),
        ("23/04/2027", None),
        ("4/23/2027 12:00:00 AM", None),
        ("23.04.2027", None),
        ("20270423", None),
        ("23 Apr 2027", None),
        ("23/4/27", "%d/%m/%y"),
    ],
)
def test_dates(read, cell, date_format):
    assert read(f"name,account expires\nkim,{cell}", date_format=date_format)[0]["account_expires"] == "2027-04-23"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *(
            ("cp1252", name)
            for name in ("José Muñoz", "Hélène François", "Bjørn Håkan Kjær", "João Simões", "Zoë O’Neil", "Jürgen Weiß")
        ),
        *(("cp1250", name) for name in ("Łukasz Wałęsa", "Jiří Dvořák", "Petr Němec", "Győző")),
    ],
)
def test_windows_code_pages(read, encoding, name):
    assert read(f"name,full name\nkim,{name}".encode(encoding))[0]["full_name"] == name


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1251", "Иванов"), ("cp1254", "Şahin"), ("cp1252", "Inês"), ("cp850", "Jörg"), ("mac-roman", "René")],
)
def test_an_undecidable_encoding_needs_the_option(read, encoding, name):
    content = f"name,full name\nsam,Sam\nkim,{name}".encode(encoding)
    with pytest.raises(RosterError, match=r"row 3, column B \(full name\).*option encoding"):
        read(content)
    assert read(content, encoding=encoding)[1]["full_name"] == name


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("name,password,Badge\nkim,Zq7,1", r"row 1, column C \(Badge\): unknown heading.*columns"),
        ("name,password,account_expires\n\nkim,Zq7,03/04/2027", r"row 3, column C.*2027-03-04 or 2027-04-03.*date_format"),
        ("name,account_expires,password\nkim,Zq7", "not a date"),
        ("name,enabled,password\nkim,Zq7", "neither yes nor no"),
        ("name,password\nkim,a,Zq7", "row 2, column C: there is a value but no heading"),
        ('name,password\nkim,"Zq7\nsam,x', "never closed"),
        ("name,password\n,Zq7", "row 2: it has neither"),
        ("kim,Zq7", "no row is a header"),
        ("", "no row is a header"),
        ("name,phone,Phone Number\nkim,1,2", "earlier column"),
        ("name,phone\nkim,4.47701E+11", "Format the column as text"),
        ("name,service:HE\nkim,no", "write absent"),
        ("name,State\nkim,Ohio", "map it with the option columns"),
        ("name\nkim\nTotal: 1", "row 3"),
        ("name,phone\nkim,1\nEnd of list", "row 3: it looks like a note"),
        ("name,phone\nkim,1\n-----,", "row 3: it looks like a note"),
        ('name,property:title\nkim,"Head\nsam,Zq7"', "row 2, column B.*line break"),
        (b"name,password\nkim,Zq7\x81\xff", r"column B \(password\)"),
        (xlsx(A=[["name"]], B=[["upn"]]), "option sheet: A, B"),
        (xlsx(A=[["name"]])[:300], "damaged"),
    ],
    ids=lambda value: repr(value)[:30] if isinstance(value, str) else "bytes",
)
def test_what_is_ambiguous_gets_the_place_and_the_cure_but_no_password(read, content, words):
    with pytest.raises(RosterError, match=words) as caught:
        read(content)
    assert "Zq7" not in str(caught.value)


def test_100000_users_fit(read):
    assert len(read("name,upn\n" + "".join(f"u{number},u{number}@acme.example\n" for number in range(100_000)))) == 100_000


def test_limits(read):
    for content, words in (
        (b"x" * (limits.MAX_BYTES + 1), "larger than 64 MiB"),
        ("name\n" + "u\n" * limits.MAX_ROWS, "200,000 rows"),
        ("name\n" + "u," * 300, "256 columns"),
        ("name\n" + "," * 2**21, "has a line of more than"),
    ):
        with pytest.raises(RosterError, match=words):
            read(content)


def test_a_small_workbook_with_a_vast_sheet_is_refused(read):
    source, vast = zipfile.ZipFile(io.BytesIO(xlsx(S=[["name"], ["kim"]]))), io.BytesIO()
    with zipfile.ZipFile(vast, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b'r="A2"', b'r="XFD1048576"'))
    with pytest.raises(RosterError, match=r"1024 MiB|200,000 rows"):
        read(vast.getvalue())


def read_or_refuse(read, content):
    try:
        users = read(content)
    except RosterError:
        return
    assert all(user.keys() & {"name", "upn"} for user in users)


PIECES = [piece.encode() for piece in (*ROWS[0], *ROWS[1], "upn", "roles", "state", "sep=", ",", ";", '"', "\n", "\r", "\ufeff")]


@settings(max_examples=600)
@given(st.lists(st.one_of(st.sampled_from(PIECES), st.binary(max_size=3)), max_size=25).map(b"".join), st.booleans())
def test_any_text_gives_users_or_our_error(read, content, with_header):
    read_or_refuse(read, text(rows=ROWS[:1]).encode() * with_header + content)


@settings(max_examples=40)
@given(st.sampled_from(["xls", "xlsx"]), st.lists(st.tuples(st.integers(4, 2500), st.integers(0, 255)), min_size=1, max_size=6))
def test_any_damage_to_a_workbook_gives_users_or_our_error(read, form, changes):
    content = bytearray(SAVED[form])
    for place, value in changes:
        content[place] = value
    read_or_refuse(read, bytes(content))
