"""The files of a usage report, and last month's file as Excel hands it back."""

import csv
import io
import re

import lxml.html
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ansible_collections.cloudportal.cpsm.plugins.module_utils.api.errors import InputError
from ansible_collections.cloudportal.cpsm.plugins.module_utils.usage.counting import Count, Customer, Plan, Service, User, count
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.usage import report
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.usage.spreadsheet import as_csv, guarded, unguarded

HEADER = "customer,customer_name,service,instance,plan,seats\n"


def has(code, seats, name=None, instance="", plans=("BASIC",), limit=None, **customer):
    """A customer with one service, and so many seats on each plan."""
    offered = [Plan(plan, plan.title()) for plan in plans]

    def service(plans, **more):
        instances = [Service(instance, plans=plans)] if instance else []
        return Service("HE", full_name="Hosted Exchange", plans=plans, instances=instances, **more)

    holdings = [
        (User(f"{plan.name}{number}", full_name=name or ""), service([plan])) for plan in offered for number in range(seats)
    ]
    return count(Customer(code, name or f"{code} Ltd", **customer), [(service(offered, billed=True, limit=limit), holdings)])


def estate(*counts):
    return {key: [row for counted in counts for row in getattr(counted, key)] for key in vars(Count())}


@pytest.fixture
def files(tmp_path):
    def make(*counts, previous=None, separator=",", warns=None):
        path, warnings = None, []
        if previous is not None:
            (path := tmp_path / "usage.csv").write_bytes(previous if isinstance(previous, bytes) else previous.encode())
        made = report.contents(estate(*counts), path, separator, warnings.append)
        codes = {row[0] for row in table(made["usage.csv"], separator)[1:]}
        if gone := codes - {counted.usage[0]["customer"] for counted in counts if counted.usage}:
            assert all(code in warnings[-1] for code in gone)
            assert "have nothing in this count" in warnings.pop()
        assert warns in warnings[0] if warns else not warnings
        return made

    return make


def table(data, separator=","):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""), delimiter=separator))


def changes(made):
    return [(row[0], row[5], int(row[-3]), int(row[-2]), row[-1]) for row in table(made["usage.csv"])[1:]]


def saved_again(data, separator=",", encoding="utf-8-sig", newline="\r\n", retyped=()):
    file = io.StringIO()
    cells = {"True": "TRUE", **dict(retyped)}
    csv.writer(file, delimiter=separator, lineterminator=newline).writerows(
        [cells.get(cell, cell) for cell in row] for row in table(data)
    )
    return file.getvalue().encode(encoding, "replace")


def test_the_csv_files(files):
    made = files(has("ACME", 1, 'Müller, "Acme"', billing_id="0123", reseller="CSP", limit=5))
    assert made["usage.csv"].decode() == (
        "\ufeffcustomer,customer_name,billing_id,reseller,service,instance,plan,billed,seats,disabled_seats,limit\r\n"
        'ACME,"Müller, ""Acme""",0123,CSP,HE,,BASIC,True,1,0,5\r\n'
    )
    assert table(made["seats.csv"])[1] == ["ACME", "HE", "", "BASIC", "BASIC0", "", 'Müller, "Acme"', "", "True", "False"]
    assert table(files(has("ACME", 1), separator=";")["usage.csv"], ";")[1][:2] == ["ACME", "ACME Ltd"]


@given(st.text("=+-@＝'\",;\t\r\n a1", max_size=8), st.sampled_from(",;"), st.sampled_from(",;\t"))
def test_no_text_is_a_formula_whichever_separator_excel_expects(text, written, expected):
    data = as_csv(("a", "b", "c"), [{"a": text, "b": text, "c": 1}], written)
    assert not [cell for row in table(data, expected) for cell in row if cell.startswith(tuple("=+-@＝"))]
    assert unguarded(guarded(text)) == text


def test_another_separator_is_refused(files):
    with pytest.raises(InputError, match="comma or a semicolon"):
        files(separator="x")


def test_changes_include_new_and_vanished_rows_which_vanish_only_once(files):
    may = files(has("A", 5), has("B", 2, billing_id="77"), has("C", 1))["usage.csv"]
    june = files(has("A", 2), has("C", 1), has("D", 4), previous=may, warns="no rows for D,")
    assert changes(june) == [("A", "", 5, -3, ""), ("B", "", 2, -2, "gone"), ("C", "", 1, 0, ""), ("D", "", 0, 4, "new")]
    assert table(june["usage.csv"])[2][:3] == ["B", "B Ltd", "77"]
    assert changes(files(has("A", 2), has("C", 1), has("D", 4), previous=june["usage.csv"])) == [
        ("A", "", 2, 0, ""),
        ("C", "", 1, 0, ""),
        ("D", "", 4, 0, ""),
    ]


@pytest.mark.parametrize(
    ("instance", "how"),
    [
        ("=Büro, -1", {}),
        ("=Büro; -1", {"separator": ";", "encoding": "cp1252"}),
        ("Büro", {"separator": "\t", "encoding": "utf-16"}),
        ("Büro", {"encoding": "mac-roman", "newline": "\r"}),
        ("Büro", {"encoding": "cp850"}),
        ("Łódź", {"encoding": "cp1250"}),
        ("Łódź", {"encoding": "cp1252"}),
        ("Отдел", {"encoding": "cp1251"}),
        ("=x", {"retyped": {"'=x": "=x"}}),
        ("2024-01", {"retyped": {"2024-01": "Jan-24"}}),
        ("1.10", {"separator": ";", "retyped": {"1.10": "1,1"}}),
    ],
)
def test_a_file_that_excel_saved_again_shows_no_change(files, instance, how):
    acme = has("ACME", 3, instance=instance)
    ((*_place, seats, difference, change),) = changes(files(acme, previous=saved_again(files(acme)["usage.csv"], **how)))
    assert (seats, difference, change) == (3, 0, "")


@pytest.mark.parametrize(
    ("code", "cell"),
    [
        ("007", "7"),
        ("1E5", "1.00E+05"),
        ("123456789012", "1,23457E+11"),
        ("12345678901234567", "12345678901234500"),
        ("MAR1", "01-Mar"),
        ("DEC25", "25.12.2026"),
        ("True", "WAHR"),
    ],
)
def test_a_code_that_excel_retyped_is_recognised(files, code, cell):
    customers = has(code, 3), has("70", 1), has("MAR2", 2)
    previous = saved_again(files(*customers)["usage.csv"], retyped={code: cell, "MAR2": "02-Mar"})
    assert sorted(changes(files(*customers, previous=previous))) == sorted(
        [(code, "", 3, 0, ""), ("70", "", 1, 0, ""), ("MAR2", "", 2, 0, "")]
    )


def test_codes_that_became_one_are_told_apart_by_name_or_refused(files):
    previous = f"{HEADER}7,007 Ltd,HE,,BASIC,3\n7,7 Ltd,HE,,BASIC,1\n"
    assert changes(files(has("007", 3), has("7", 1), previous=previous)) == [("007", "", 3, 0, ""), ("7", "", 1, 0, "")]
    assert changes(files(has("007", 3), previous=previous)) == [("007", "", 3, 0, ""), ("7", "", 1, -1, "gone")]
    with pytest.raises(InputError, match="row 2 could mean any of 7, 007"):
        files(has("007", 3, "Twin"), has("7", 1, "Twin"), previous=f"{HEADER}7,Twin,HE,,BASIC,3\n")


def test_a_code_that_is_still_spelt_out_is_not_taken_for_another(files):
    previous = f"{HEADER}007,Twin,HE,,BASIC,3\n7,Twin,HE,,BASIC,1\n"
    assert changes(files(has("007", 3, "Twin"), previous=previous)) == [("007", "", 3, 0, ""), ("7", "", 1, -1, "gone")]


def test_lines_that_excel_kept_in_one_cell(files):
    acme = has("ACME", 3, "Acme, Ltd")
    lines = table(files(acme)["usage.csv"], ";")
    assert changes(files(acme, previous=as_csv(lines[0], [{lines[0][0]: lines[1][0]}], ";"))) == [("ACME", "", 3, 0, "")]


@pytest.mark.parametrize("seats", ["1200", "1,200", "1.200", "1\xa0200", "1'200", "1200,00", "1,200.00"])
def test_a_file_that_an_accountant_worked_on(files, seats):
    previous = f"May;;;\n\nSeats;Price;Plan;Instance;Service;Customer\n{seats};4,50;basic;;he;acme\n1200;;;;;Total\n"
    assert changes(files(has("ACME", 1), previous=previous, warns="left out row 5")) == [("ACME", "", 1200, -1199, "")]


@pytest.mark.parametrize(
    ("previous", "words"),
    [
        (b"", "no row has the headings"),
        ("customer,service,instance,plan,user\nA,HE,,BASIC,kim\n", "no row has the headings"),
        (b"PK\x03\x04", "Save it as CSV UTF-8"),
        (b"\xef\xbb\xbf\xff", "not valid utf-8"),
        (f"{HEADER}A,,HE,,BASIC,\nB,,HE,,BASIC,#REF!\nC,,HE,,BASIC,1.5\nD,,HE\n", "not a whole number in rows 2, 3, 4, 5"),
        (f"{HEADER}A,,HE,,BASIC,1\na,,HE,,Basic,2\n", "rows 2 and 3 both count"),
        (f'{HEADER}A,"open,HE,,BASIC,1\n', "quotation mark"),
        (f"seats,{HEADER}", "two columns called seats"),
    ],
)
def test_an_unusable_file_is_refused_by_name(files, previous, words):
    with pytest.raises(InputError, match=f"usage.csv: .*{words}"):
        files(has("A", 1), previous=previous)


def rows_after(page, heading):
    rows = page.get_element_by_id(heading).xpath("following-sibling::table[1]/tbody/tr")
    return [" ".join(" ".join(row.itertext()).split()) for row in rows]


def test_the_page(files):
    may = files(has("A", 4, reseller="CSP"), has("B", 2, reseller="A"))["usage.csv"]
    june = has("A", 3, reseller="CSP", limit=12), has("C", 2, plans=("BASIC", "FULL"), reseller="A", limit=4)
    made = files(*june, previous=may, warns="no rows for C,")
    page = lxml.html.fromstring(made["usage.html"])
    assert rows_after(page, "plans") == [
        "Hosted Exchange › Basic 5 6 −1 0 0 2",
        "Hosted Exchange › Full 2 0 +2 0 0 1",
        "All plans 7 6 +1 0 0 2",
    ]
    assert rows_after(page, "limits") == [
        "C Ltd C Hosted Exchange › All plans 4 of 4, full",
        "A Ltd A Hosted Exchange › Basic 3 of 12",
    ]
    assert page.xpath("//table[@class='limits']//i/@style") == ["width:100.0%", "width:25.0%"]
    assert rows_after(page, "changes")[0] == "B Ltd B Hosted Exchange › Basic gone 0 2 −2"
    assert rows_after(page, "resellers") == ["A Ltd A 4 2 +2 0 1", "CSP 3 4 −1 0 1"]


def test_a_long_list_is_folded_not_cut(files):
    page = lxml.html.fromstring(files(*(has(f"C{number}", 1, limit=number) for number in range(30)))["usage.html"])
    assert len(page.xpath("//table[@class='limits']/tbody/tr")) == 30
    assert rows_after(page, "limits")[0].endswith("1 of 0, over")


def test_the_page_keeps_text_as_text_and_asks_for_nothing(files):
    text = '"><img src=x>{{ 1+1 }}&amp;'
    marked = has(text, 1, text, instance=text, plans=(text,), limit=1, billing_id=text, reseller=text)
    marked.uncounted.append(dict.fromkeys(("customer", "service", "instance", "user", "status", "approval_pending"), text))
    content = files(marked, previous=f"{HEADER}A,,HE,,BASIC,1\n", warns="no rows for")["usage.html"]
    page = lxml.html.fromstring(content)
    assert text in page.xpath("//bdi/text()")
    assert not page.xpath("//img | //script")
    assert all(link.startswith(("#", "data:")) for _node, _attribute, link, _position in page.iterlinks())
    assert not re.search(rb"https?:|@import", content)


def test_an_estate_without_services(files):
    assert rows_after(lxml.html.fromstring(files()["usage.html"]), "plans") == ["All plans 0 0 0 0"]


def test_saving_keeps_what_it_replaces(files, tmp_path):
    folder, first, second = tmp_path / "billing/may", files(has("A", 1)), files(has("A", 2))
    assert report.save(folder, first, check_mode=True) == (True, [])
    assert not folder.parent.exists()
    assert [report.save(folder, first, check_mode=False) for _run in range(2)] == [(True, []), (False, [])]
    assert len(report.save(folder, second, check_mode=False)[1]) == 2
    assert {path.read_bytes() for path in folder.iterdir()} == {*second.values(), first["usage.csv"], first["seats.csv"]}
    assert {path.stat().st_mode & 0o777 for path in folder.iterdir()} == {0o600}


def test_a_folder_that_will_not_do(tmp_path):
    (tmp_path / "usage.csv").touch()
    with pytest.raises(InputError, match="a folder of its own"):
        report.check_folder(tmp_path, tmp_path / "usage.csv")
    with pytest.raises(InputError, match="is not a folder"):
        report.check_folder(tmp_path / "usage.csv/june", None)
