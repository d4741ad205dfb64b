"""tenant_extends: what a file and its packages describe together."""

import pytest
import yaml

from ansible_collections.cloudportal.cpsm.plugins.module_utils.tenant.layers.packages import merge_layers
from support.files import bare, source
from support.harness import ACME
from support.planning import converges, refused

CUSTOMER = f"tenant_customer: {yaml.safe_dump(ACME, default_flow_style=True, width=999)}"  # one line
ADMIN = "tenant_users: [{name: admin}]\n"


def merged(key, *layers):
    *packages, own = ({key: layer} for layer in layers)
    return bare(merge_layers([*packages, {"tenant_customer": ACME, **own}])[key])


def extending(files, own, *packages):
    for number, package in enumerate(packages, 1):
        files.write(f"packages/{number}.yml", package)
    paths = ", ".join(f"../packages/{number}.yml" for number in range(1, len(packages) + 1))
    return files.describe(f"{CUSTOMER}tenant_extends: [{paths}]\n{own}", "tenants/ACME.yml")


def test_a_later_package_beats_an_earlier_one_and_the_file_beats_all(files, plain):
    first = """
_seats: 3
tenant_customer: {phone: '1', fax: '1', address: One, password_policy: {minimum_length: 9}}
tenant_services:
  - {name: HE, user_limit: "{{ _seats }}", user_plans: [{name: Ex Basic, user_limit: 2}, Ex Kiosk]}
tenant_users: [{name: scanner, department: Devices}]
tenant_distribution_groups:
  - {name: Help, email: "help@{{ tenant_customer.primary_domain }}"}
"""
    second = "tenant_customer: {phone: '2', fax: '2', password_policy: {banner_display_days: 4}}\n"
    own = f"_seats: 7\n{ADMIN}tenant_services: [{{name: he, user_plans: [EX_BASIC, Ex Full]}}]\n"
    tenant = extending(files, own, first, second)
    converges(plain, tenant)
    exported = plain.run("tenant_info", customer="ACME")["tenant"]
    customer = exported["tenant_customer"]
    assert (customer["phone"], customer["address"]) == ("2", "One")
    assert customer["password_policy"].items() >= {"minimum_length": 9, "banner_display_days": 4}.items()
    (exchange,) = exported["tenant_services"]
    plans = [
        (plan["name"], plan.get("user_limit")) if isinstance(plan, dict) else (plan, None) for plan in exchange["user_plans"]
    ]
    assert (exchange["user_limit"], plans) == (7, [("EX_BASIC", 2), ("EX_FULL", None)])
    assert [group["email"] for group in exported["tenant_distribution_groups"]] == ["help@acme.example"]
    assert [user["name"] for user in tenant["tenant_users"]] == ["admin", "scanner"]  # the first is the administrator
    assert tenant["tenant_customer"]["_sources"].count(["phone", "packages/2.yml:1"]) == 1
    assert ["phone", "packages/1.yml:3"] not in tenant["tenant_customer"]["_sources"]
    assert ["user_limit", "packages/1.yml:5"] in tenant["tenant_services"][0]["_sources"]


@pytest.mark.parametrize(
    ("lower", "higher", "same"),
    [
        ({"name": "kim"}, {"name": "KIM_acme"}, True),
        ({"name": "kim", "upn": "k.lee@acme.example"}, {"upn": "K.Lee@acme.example"}, True),
        ({"name": "kim"}, {"upn": "kim@acme.example"}, True),
        ({"name": "kim", "upn": "old@acme.example"}, {"name": "kim", "upn": "new@acme.example"}, True),
        ({"name": "kim", "upn": "k.lee@acme.example"}, {"upn": "kim@acme.example"}, False),
        ({"upn": "kim@shop.example"}, {"upn": "kim@acme.example"}, False),
        ({"name": "kim", "upn": "a@acme.example"}, {"name": "sam", "upn": "a@acme.example"}, False),
    ],
)
def test_users_are_matched_as_the_server_would(lower, higher, same):
    users = merged("tenant_users", [{**lower, "phone": "1"}], [higher])
    assert users == ([{**lower, "phone": "1", **higher}] if same else [higher, {**lower, "phone": "1"}])


def test_namesakes_are_told_apart_by_email():
    one, two = ({"name": "Sales", "email": f"{local}@acme.example"} for local in ("one", "two"))
    assert merged("tenant_contacts", [one], [two]) == [two]
    assert merged("tenant_contacts", [one, {**two, "city": "Bath"}], [two]) == [{**two, "city": "Bath"}, one]


@pytest.mark.parametrize(
    ("option", "values", "expected"),
    [
        ("roles", [["A"], ["B"]], ["B"]),
        ("roles", [["A", "B"], {"add": "C", "remove": ["a"]}], {"add": ["B", "C"], "remove": ["a"]}),
        ("roles", [{"remove": ["A"]}, {"add": ["a"]}], {"add": ["a"]}),
        ("email_addresses", [["a@x.example"], {"add": ["b@x.example"]}], {"set": ["a@x.example", "b@x.example"]}),
        ("email_addresses", [["a@x.example"], []], []),
        ("properties", [{"City": "A", "Title": "T"}, {"city": "B"}], {"Title": "T", "city": "B"}),
        ("phone", ["1", ""], ""),
    ],
)
def test_one_option_of_several_layers(option, values, expected):
    (user,) = merged("tenant_users", *([{"name": "kim", option: value}] for value in values))
    assert user[option] == expected


def test_members_are_matched_by_any_of_their_names():
    users = {"tenant_users": [{"name": "kim", "upn": "k.lee@acme.example"}, {"name": "sam"}, {"name": "bo"}]}
    package = {"tenant_distribution_groups": [{"name": "All", "members": ["kim", "sam_ACME", "bo"]}]}
    groups = [{"name": "all", "members": {"remove": ["K.Lee@acme.example", "sam", "nobody"]}}]
    tenant = merge_layers([package, {"tenant_customer": ACME, **users, "tenant_distribution_groups": groups}])
    assert tenant["tenant_distribution_groups"][0]["members"] == {"set": ["bo"]}
    (note,) = tenant["notes"]
    assert "members removes nobody, which the list that it edits does not have" in note


def test_to_list_an_entry_says_that_it_is_present():
    assert merged("tenant_users", [{"name": "kim", "state": "absent"}], [{"name": "kim"}]) == [{"name": "kim"}]
    assert merged("tenant_services", [{"name": "FSS"}], [{"name": "FSS", "state": "absent"}])[0]["state"] == "absent"


def test_a_roster_beats_a_package_and_stays_apart_from_the_file():
    package = {"tenant_users": [{"name": "kim", "phone": "1", "department": "A"}, {"name": "scanner"}]}
    own = {"tenant_customer": ACME, "tenant_users": [{"name": "sam"}], "roster": [{"name": "kim", "phone": "2"}, {"name": "sam"}]}
    tenant = bare(merge_layers([package, own]))
    assert tenant["tenant_users"] == [{"name": "sam"}, {"name": "scanner"}]
    assert tenant["roster"] == [{"name": "kim", "phone": "2", "department": "A"}, {"name": "sam"}]


@pytest.mark.parametrize(
    ("key", "values", "expected"),
    [
        ("tenant_protected_users", [["a"], "b", []], ["a", "b"]),
        ("tenant_keep", [["contact:a"], ["contact:b"]], ["contact:a", "contact:b"]),
        ("tenant_secret_properties", [["Pin"], []], ["Pin"]),
        ("tenant_unlisted_users", ["delete", "keep"], "keep"),
        ("tenant_prune", [["user_field:*/roles/Help*"], "all"], ["all", "user_field:*/roles/Help*"]),
        ("tenant_prune", ["all", ["contact"]], ["contact"]),
        ("tenant_prune", [["all", "contact"], []], []),
        ("tenant_prune", ["contact", "none"], []),
        ("tenant_prune", [False, "all"], ["all"]),
    ],
)
def test_no_layer_loses_a_safeguard(key, values, expected):
    assert merged(key, *values) == expected


def test_what_one_file_lists_twice_is_still_refused(files, plain):
    twice = "tenant_users: [{name: kim}, {name: kim}]\n"
    refused(plain, extending(files, twice, "tenant_users: [{name: kim}]\n"), "listed twice")
    refused(plain, extending(files, "tenant_users: [{name: kim}]\n", twice), "listed twice")


def test_packages_extend_others_from_their_own_folder(files):
    files.write("packages/base/all.yml", "tenant_customer: {phone: base, fax: base}\n")
    first = "tenant_extends: base/all.yml\ntenant_customer: {phone: first}\n"
    second = "tenant_extends: [base/all.yml]\ntenant_customer: {address: second}\n"
    customer = extending(files, "", first, second)["tenant_customer"]
    assert (customer["phone"], customer["fax"], customer["address"]) == ("first", "base", "second")
    again = files.describe(f"{CUSTOMER}tenant_extends: [packages/1.yml, packages/base/all.yml]\n")
    assert again["tenant_customer"]["phone"] == "base"


def test_a_fleet_reads_a_package_once_and_templates_it_for_each_tenant(files):
    files.write("office.yml", "tenant_customer: {contact_name: '{{ tenant_customer.name }} {{ desk }}'}\n")
    documents = {}
    for code in ("A1", "B2"):
        path = files.write(f"{code}.yml", f"tenant_extends: [office.yml]\ntenant_customer: {{name: {code}}}\n")
        tenant = source({"desk": f"desk {code}"}, documents).describe(None, path)
        assert tenant["tenant_customer"]["contact_name"] == f"{code} desk {code}"
        files.write("office.yml", "")


@pytest.mark.parametrize(
    ("package", "words"),
    [
        ("", "The package packages/1.yml is empty"),
        ("---\n# to do\n", "The package packages/1.yml is empty"),
        ("_own: 1\ntenant_services: []\n", "The package packages/1.yml is empty"),
        ("tenant_services: [{name: HE}]\ntenant_user_rules:", "packages/1.yml:2: tenant_user_rules has no value"),
        ("tenant_service: [{name: HE}]\n", "packages/1.yml:1: 'tenant_service' is not a key"),
        ("tenant_services: [{name: HE", "The package packages/1.yml cannot be read at line 1"),
        ("tenant_services:\n  - name: HE\n    plans: [a]\n", "packages/1.yml:3: tenant_services[0: HE].plans is not an option"),
        ("tenant_services: HE\n", "packages/1.yml:1: tenant_services needs a list"),
        ("tenant_extends: [gone.yml]\n", "packages/1.yml:1: The package"),
        ("tenant_extends: ['']\n", "none of them blank"),
        ("tenant_extends: [.]\n", "cannot be read (Is a directory)"),
        ("tenant_extends: [1.yml]\n", "in a circle: packages/1.yml -> packages/1.yml"),
        ("tenant_extends: [../tenants/ACME.yml]\n", "in a circle: tenants/ACME.yml -> packages/1.yml -> tenants/ACME.yml"),
    ],
)
def test_a_faulty_package_is_never_a_smaller_description(files, package, words):
    files.write("packages/1.yml", package)
    assert words in files.refusal(f"{CUSTOMER}tenant_extends: [../packages/1.yml]\n", "tenants/ACME.yml")
