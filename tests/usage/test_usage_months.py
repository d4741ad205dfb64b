"""One month against another: marks, and earlier files that are cut short, saved by Excel or stored by release 1.1.0."""

import csv
import io

import lxml.html
import openpyxl
import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils.api.errors import InputError
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.usage import report
from support.harness import ROOT, other_customer

RELEASED = "customer,customer_name,billing_id,reseller,service,instance,plan,billed,seats,disabled_seats,limit"


class Month:
    """The report of what the simulator holds now."""

    def __init__(self, counted, folder, previous=None, separator=","):
        path, self.warnings = None, []
        if previous is not None:
            (path := folder / "earlier").write_bytes(previous)
        report.check_options(path, separator)
        files = report.contents(counted, path, separator, self.warnings.append)
        self.csv, self.page = files["usage.csv"], lxml.html.fromstring(files["usage.html"])
        self.table = list(csv.reader(io.StringIO(self.csv.decode("utf-8-sig")), delimiter=separator))

    def cells(self, *columns, customer="ACME"):
        rows = (dict(zip(self.table[0], row, strict=True)) for row in self.table[1:])
        return [tuple(row[column] for column in columns) for row in rows if row["customer"] == customer]

    def figure(self, name):
        return self.page.xpath("//dt[.=$name]/following-sibling::dd/text()", name=name)[0]

    @property
    def text(self):
        return " ".join(self.page.body.text_content().split())


@pytest.fixture
def month(plain, tmp_path):
    plain.onboard()
    return lambda previous=None, **more: Month(plain.call("usage_info", holders="rows"), tmp_path, previous, **more)


def test_a_failed_seat_is_no_change_in_either_month(plain, month):
    may = month()
    assert may.table[0] == RELEASED.split(",")
    plain.user("kim").services["HE"].status = "Failed"
    june = month(may.csv)
    assert june.table[0] == [*RELEASED.split(","), "previous_seats", "difference", "change", "caution"]
    assert june.cells("seats", "change", "caution") == [("1", "unsure", "count may be short"), ("0", "", "")]
    assert (june.figure("Seats"), june.figure("Change")) == ("≥ 1", "−1?")
    assert "Seats removed: 0." in june.text

    plain.user("kim").services["HE"].status = "Provisioned"
    july = month(june.csv)
    assert july.cells("seats", "change") == [("2", "unsure"), ("0", "")]
    assert (july.figure("Seats"), july.figure("Change")) == ("2", "+1?")
    assert "Seats added: 0." in july.text
    assert month(july.csv).cells("change") == [("",), ("",)]


def test_users_that_the_server_does_not_show_are_marked(plain, month):
    plain.switches.hidden_tags = ("user",)
    june = month()
    assert june.cells("plan", "seats", "caution")[0] == ("EX_BASIC", "0", "count may be short")
    assert "may be short" in june.page.get_element_by_id("short").xpath("following-sibling::table")[0].text_content()


def test_a_row_of_a_short_service_is_neither_gone_nor_new(plain, month):
    header = f"{RELEASED},caution\n"
    may = f"{header}ACME,,,,HE,,,,2,0,,count may be short\nCSP,,,,Reseller,,,,0,0,,\n"
    assert month(may.encode()).cells("plan", "change") == [("", "unsure"), ("EX_BASIC", "unsure"), ("EX_FULL", "unsure")]
    plain.user("kim").services["HE"].status = "Failed"
    may = f"{header}ACME,,,,HE,,OLD,,5,0,,\nACME,,,,MARCH,,STANDARD,,5,0,,\nCSP,,,,Reseller,,,,0,0,,\n"
    assert month(may.encode()).cells("plan", "change", "caution")[2:] == [
        ("OLD", "unsure", "count may be short"),
        ("STANDARD", "gone", ""),
    ]


def test_a_suspended_customer_is_counted_and_marked(plain, month):
    may = month()
    plain.run("customer", name="ACME", enabled=False)
    june = month(may.csv)
    assert june.cells("seats", "change", "caution") == [("2", "", "customer suspended"), ("0", "", "customer suspended")]
    assert june.cells("caution", customer="CSP") == [("",)]
    assert "Acme Ltd ACME suspended" in june.text
    assert june.figure("Suspended") == "1"


def test_no_cut_gives_another_result_in_silence(plain, tmp_path):
    plain.onboard().run("customer", **other_customer("ZED"))
    plain.run("service", customer="ZED", name="HE", user_plans=["Ex Basic", "Ex Full"])
    users = [{"name": f"u{number}", "services": [{"name": "HE", "user_plans": ["Ex Full"]}]} for number in range(12)]
    plain.run("users", customer="ZED", users=users)
    counted = plain.call("usage_info", holders="rows")
    may = Month(counted, tmp_path).csv
    whole, outcomes = Month(counted, tmp_path, may), set()
    assert not whole.warnings
    for length in range(len(may)):
        try:
            cut = Month(counted, tmp_path, may[:length])
        except InputError:
            outcomes.add("refused")
            continue
        assert cut.csv == whole.csv or "cut short" in cut.warnings[0], may[:length]
        outcomes.add("warned" if cut.warnings else "same")
    assert outcomes == {"refused", "warned", "same"}


def test_a_count_of_nothing_can_be_compared_with_and_a_warning_names_what_looks_new(plain, month, tmp_path):
    nothing = Month({"usage": [], "services": [], "uncounted": [], "holders": []}, tmp_path).csv
    assert nothing.decode("utf-8-sig") == RELEASED + "\r\n"
    plain.run("service", customer="ACME", name="DNS")
    (warning,) = month(nothing).warnings
    assert "no rows for ACME" in warning
    assert "cut short" in warning


@pytest.mark.parametrize(
    ("rest", "words"), [("\r\nTotal,,,,,,,,5,,\r\n", "a header but no rows"), ("\r\nA,,,,HE,,B,,1", "of row 2")]
)
def test_what_is_surely_not_whole_is_refused_before_the_count(tmp_path, rest, words):
    (tmp_path / "usage.csv").write_text(RELEASED + rest)
    with pytest.raises(InputError, match=words):
        report.check_options(tmp_path / "usage.csv", ",")


def by_excel(data, opens_with, saves_with):
    """Excel cuts lines at the separator of its own language, retypes numbers and flags, and pads the rows."""
    rows = list(csv.reader(io.StringIO(data.decode("utf-8-sig")), delimiter=opens_with))
    rows = [[int(cell) if cell.isdigit() else True if cell == "True" else cell for cell in row] for row in rows]
    if saves_with == "xlsx":
        workbook, file = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            workbook.active.append(row)
        workbook.save(file)
        return file.getvalue()
    width, text = max(map(len, rows)), io.StringIO()
    csv.writer(text, delimiter=saves_with).writerows([*row, *[""] * (width - len(row))] for row in rows)
    return text.getvalue().encode("utf-16" if saves_with == "\t" else "cp1252")


def test_a_file_that_excel_saved_gives_the_same_report(plain, month):
    for code, name in (("007", "Müller, Söhne"), ("7", "Seven")):
        plain.run("customer", **other_customer(code, full_name=name))
        plain.run("service", customer=code, name="DNS")
    plain.run("service", customer="ACME", name="DNS")
    april = month().csv
    plain.run("service", customer="ACME", name="DNS", state="absent")
    mays = {separator: month(april, separator=separator).csv for separator in ",;"}
    june = month(mays[","])
    for written, opens_with, saves_with in (",,,", ",,;", ",,\t", (",", ",", "xlsx"), ",;;", ",;\t", ";,,", ";;;"):
        again = month(by_excel(mays[written], opens_with, saves_with))
        assert (again.csv, again.warnings) == (june.csv, []), (written, opens_with, saves_with)


@pytest.mark.parametrize(("cell", "seats"), [("1.20E+01", "12"), ("2e0", "2"), ("1.23E+03", None), ("1.25E+01", None)])
def test_a_count_in_scientific_form_must_show_every_digit(month, cell, seats):
    may = f"{RELEASED}\nACME,,,,HE,,EX_BASIC,,{cell},0,\n".encode()
    if seats:
        assert month(may).cells("previous_seats")[0] == (seats,)
    else:
        with pytest.raises(InputError, match="not a whole number in row 2"):
            month(may)


@pytest.mark.parametrize(
    ("name", "gone"),
    [
        ("usage-1.1.0.csv", [("DNS", "", "0", "gone")]),
        ("usage-1.1.0-compared.csv", [("SharePoint2010", "STANDARD", "1", "gone")]),
    ],
)
def test_the_files_that_release_1_1_0_stored(plain, month, name, gone):
    plain.run("customer", **other_customer("007"))
    plain.run("service", customer="007", name="DNS")
    july = month((ROOT / "tests/data" / name).read_bytes())
    assert july.cells("service", "plan", "previous_seats", "change") == sorted(
        [("HE", "EX_BASIC", "2", ""), ("HE", "EX_FULL", "0", ""), *gone]
    )
    assert july.cells("service", "change", customer="007") == [("DNS", "")]
    assert not july.warnings
