"""Trouble never reads as "absent" or as success."""

import pytest

from ansible_collections.cloudportal.cpsm.plugins.module_utils.api.connection import Connection
from ansible_collections.cloudportal.cpsm.plugins.module_utils.api.errors import ERROR_NAMES, ApiError
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.server import Reply, web_page
from support.harness import ACME

pytestmark = pytest.mark.http


def error(code, status=200):
    return Reply(status, f"<response><error><id>{code}</id><message>No.</message></error></response>".encode())


TROUBLE = {
    "redirect": (Reply(302, b"", (("Location", "https://login.example/sso"),)), "https://login.example/sso"),
    "login page": (web_page(200, "Sign in"), "it is a web page"),
    "empty body": (Reply(200, b""), "the body is empty"),
    "empty response": (Reply(200, b'<response version="1.0"/>'), "nor an error"),
    "other XML": (Reply(200, b"<status>ok</status>"), "not a <response>"),
    "error 12": (error(12), "API Access permission"),
    "error 21": (error(21), "error 21"),
    "forbidden": (web_page(403, "Forbidden"), "API Access permission"),
    "not found": (web_page(404, "Not Found"), "Check that api_url"),
    "too many": (Reply(429, b""), "HTTP 429"),
}
TASKS = [
    ("customer", {"name": "ACME", "state": "absent"}),
    ("customer", {**ACME, "name": None}),
    ("user", {"customer": "ACME", "name": "kim", "state": "absent"}),
    ("service", {"customer": "ACME", "name": "HE", "user": "kim", "state": "absent"}),
    ("distribution_group", {"customer": "ACME", "name": "Sales", "state": "absent"}),
    ("users", {"customer": "ACME", "users": [{"name": "admin"}], "unlisted": "delete"}),
    ("location", {"name": "Location One", "state": "absent"}),
    ("info", {"gather": "customers"}),
    ("tenant_info", {"customer": "ACME"}),
]


@pytest.mark.parametrize(("reply", "words"), TROUBLE.values(), ids=TROUBLE)
def test_trouble_from_any_request_on_fails_the_task(plain, reply, words):
    plain.onboard().run("distribution_group", customer="ACME", name="Sales")
    for name, arguments in TASKS:
        start = plain.server.received
        plain.run(name, check=True, **arguments)
        # The one exception is tested below: an export warns if it may not read approval providers, its last request.
        excused = name == "tenant_info" and reply == error(12)
        for place in range(1, plain.server.received - start + 1 - excused):
            first = plain.server.received + place
            plain.server.faults = dict.fromkeys(range(first, first + 50), reply)
            plain.refuse(name, words, **arguments, api_retries=0)
        plain.server.faults = {}


def test_an_export_warns_if_it_may_not_read_approval_providers(plain):
    start = plain.onboard().server.received
    plain.run("tenant_info", customer="ACME")
    plain.server.faults = {2 * plain.server.received - start: error(12)}
    plain.run("tenant_info", customer="ACME", warns="may not read approval providers")


def test_not_found_counts_only_for_the_entity_that_was_read(plain):
    plain.server.standing_fault = error(16)
    plain.refuse("customer", "error 16", name="ACME", state="absent")


def test_a_reply_about_another_customer_is_an_error(plain):
    plain.server.standing_fault = Reply(200, b"<response><customer><name>ACME2</name></customer></response>")
    plain.refuse("customer", "the customer 'ACME'", name="ACME", state="absent")


def test_an_unknown_status_decides_nothing(acme):
    acme.acme.status = "Archived"
    acme.refuse("customer", "unknown status 'Archived'", name="ACME", state="absent")


def test_a_wrong_password_is_tried_once(cpsm):
    users = [{"name": f"u{number}"} for number in range(20)]
    result = cpsm.refuse("users", "api_password", customer="ACME", users=users, api_password="Wrong-1")
    assert (cpsm.server.received, result["error"]["name"]) == (1, "NotAuthenticated")


def test_a_role_without_api_access(cpsm):
    cpsm.switches.api_access = False
    assert cpsm.refuse("customer", "API Access", name="ACME", state="absent")["error"]["id"] == 12
    assert cpsm.server.received == 1


@pytest.mark.parametrize(
    ("reply", "requests"), [(error(0, 500), 3), (web_page(502, "Bad"), 3), (Reply(429, b""), 3), (error(13, 500), 1)]
)
def test_only_passing_faults_are_retried(plain, reply, requests):
    plain.server.standing_fault = reply
    plain.fail("info", api_retries=2)
    assert plain.server.received == requests


def test_each_error_code_has_the_guides_name():
    assert len(ERROR_NAMES) == 39
    assert [ApiError(code, "", 200).name for code in (0, 11, 16, 34, 38, 39)] == [
        "Unknown",
        "NotAuthenticated",
        "UserNotFound",
        "CustomerNotFound",
        "InvalidInteger",
        "Undocumented",
    ]


@pytest.mark.parametrize(
    ("given", "url", "exposed"),
    [
        ("cpsm.example", "https://cpsm.example/cortexapi/default.aspx", False),
        ("http://cpsm.example/CortexAPI/", "http://cpsm.example/CortexAPI/default.aspx", True),
        ("http://localhost:81/api.aspx", "http://localhost:81/api.aspx", False),
        ("http://[::1]/", "http://[::1]/cortexapi/default.aspx", False),
    ],
)
def test_addresses(given, url, exposed):
    options = {"api_username": "u", "api_password": "p", "validate_certs": False, "api_timeout": 1, "api_retries": 0}
    connection = Connection.from_options({"api_url": given, **options})
    assert (connection.url, connection.exposes_password) == (url, exposed)


def test_a_faulty_connection_is_explained(plain):
    plain.refuse("info", "CPSM_URL, CPSM_PASSWORD", api_url=None, api_password=None)
    plain.refuse("info", "not a web address", api_url="ftp://127.0.0.1")
    assert "Hunter" not in plain.refuse("info", "must not hold", api_url="http://u:Hunter@127.0.0.1")["msg"]
