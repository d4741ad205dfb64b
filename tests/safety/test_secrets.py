import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ansible_collections.cloudportal.cpsm.plugins.module_utils.secrets import CHANGED, HIDDEN, Mask, looks_secret
from support.planning import describe

MARKER = "Zq7<&>\"'üЖ Xv9"


def assert_clean(result):
    text = json.dumps(result, ensure_ascii=False)
    assert "Zq7" not in text
    assert "Xv9" not in text


def test_passwords_arrive_intact_and_are_not_returned(acme):
    acme.server.password = acme.connection["api_password"] = f"{MARKER}api"
    assert_clean(acme.run("user", customer="ACME", name="sam", password=MARKER))
    assert_clean(acme.run("users", customer="ACME", users=[{"name": "lee", "password": f" {MARKER} "}]))
    assert (acme.user("sam").password, acme.user("lee").password) == (MARKER, f" {MARKER} ")


def test_a_servers_echo_is_masked(acme):
    acme.switches.errors_echo_request = True
    user = {"name": "sam", "upn": "sam@other.example", "password": MARKER, "properties": {"VoicemailPassword": f"{MARKER}2"}}
    escaped = MARKER.replace("&", "&amp;").replace("<", "&lt;")
    inner = f"<user><password><password>{escaped}</password></password></user>"
    xml = f'<request action="SET"><customer><name>NOPE</name>{inner}</customer></request>'
    for result in (
        acme.fail("user", "<password>", customer="ACME", **user),
        acme.fail("users", "<password>", customer="ACME", users=[user]),
        acme.fail("api", "<password>", xml=xml),
        acme.run("api", check=True, xml=xml),
        acme.fail("api", xml=xml.replace(escaped, MARKER)),
    ):
        assert_clean(result)


def test_secret_properties_are_hidden_yet_compared(acme):
    task = {"customer": "ACME", "name": "MARCH"}
    acme.run("service", **task, properties={"ArchivePassword": MARKER})
    result = acme.change("service", **task, properties={"ArchivePassword": f"{MARKER}2"})
    assert result["diff"]["after"] == {"properties": {"ArchivePassword": f"{HIDDEN} (changed)"}}
    acme.same("service", **task, properties=result["service"]["properties"])
    assert acme.acme.services["MARCH"].properties == {"ArchivePassword": f"{MARKER}2"}
    xml = (
        '<request action="GET"><customer><name>ACME</name><service><name>MARCH</name><properties/></service></customer></request>'
    )
    for shown in (result, acme.same("info", gather="services", customer="ACME", detail="all"), acme.same("api", xml=xml)):
        assert_clean(shown)


@pytest.mark.parametrize(
    "users",
    [
        f"name=sam password={MARKER}",
        [f"sam,{MARKER}"],
        {"name": "sam", "password": MARKER},
        [{"name": "sam", "pasword": MARKER}],
        [{"name": "sam", "password": [MARKER]}],
        [{"name": "sam", "password": MARKER, "enabled": "perhaps"}],
        [{"name": "sam", "password": f"{MARKER}\x07"}],
        [{"password": MARKER}],
    ],
)
def test_argument_errors_quote_no_password(plain, users):
    assert_clean(plain.refuse("users", customer="ACME", users=users))


def test_a_password_that_equals_a_name_corrupts_no_logic_and_no_export(acme):
    acme.server.password = acme.connection["api_password"] = "Sam.Lee1"
    task = {"customer": "ACME", "users": [{"name": "admin"}, {"name": "Sam.Lee1", "password": "Sam.Lee1"}], "unlisted": "delete"}
    assert acme.change("users", **task)["created"] == [f"{HIDDEN}_ACME"]
    assert [user["name"] for user in acme.same("tenant_info", customer="ACME")["tenant"]["tenant_users"]] == ["admin", "Sam.Lee1"]


def test_which_names_look_secret():
    assert all(map(looks_secret, ("UpdateServerPassword", "ExchangePassword", "PolicyServerSecret", "HistoryDbPwd")))
    assert not any(map(looks_secret, ("MustChangePassword", "MaxPasswordAge", "DaysUntilPasswordExpires", "PasswordLastUpdated")))
    assert all(map(looks_secret, ("password", "AdminPwd", "Client Secret", "API_KEY", "authToken", "ConnectionString")))
    assert not any(
        map(looks_secret, ("MinimumPasswordLength", "PasswordBannerDisplayDays", "APwdNExpire", "update_password", "Keyboard"))
    )


@given(st.lists(st.text("abc", min_size=1, max_size=6), max_size=5), st.text("abc ", max_size=30))
def test_masking_leaves_no_secret_and_touches_nothing_else(secrets, text):
    masked = Mask(secrets).apply(text)
    assert not any(secret in masked for secret in secrets)
    assert masked.count(" ") == text.count(" ")
    assert masked == text or any(secret in text for secret in secrets)


@pytest.mark.parametrize(
    "given",
    [
        {"properties": "VoicemailPassword=Zq7Xv9"},
        {"properties": {"VoicemailPassword": "Zq7e\u0301Xv9"}},
        {"password": "Zq7\rXv9-1"},
    ],
)
def test_a_secret_is_masked_in_the_form_in_which_it_was_sent(acme, given):
    acme.switches.errors_echo_request = True
    assert_clean(acme.fail("user", "<upn>", customer="ACME", upn="sam@other.example", **given))


SAM = {"name": "sam", "upn": "sam@other.example"}


@pytest.mark.parametrize(
    ("module", "arguments"),
    [
        ("tenant", {"tenant": describe(users=json.dumps([{**SAM, "password": "Zq7Xv9-a"}]))}),
        ("tenant", {"tenant": describe(users=[{**SAM, "properties": "VoicemailPassword=Zq7Xv9"}])}),
        ("tenant", {"tenant": describe(users=[{**SAM, "properties": "title=Zq7"}], secret_properties="Title")}),
        ("joiner", {"customer": "ACME", "user": {**SAM, "properties": "VoicemailPassword=Zq7"}}),
        ("joiner", {"customer": "ACME", "user": {**SAM, "properties": '{"title": "Zq7"}'}, "secret_properties": ["title"]}),
    ],
)
def test_a_secret_inside_text_is_masked_in_an_echo(plain, module, arguments):
    plain.onboard().switches.errors_echo_request = True
    assert_clean(plain.fail(module, "<upn>", strict=False, **arguments))


@pytest.mark.parametrize("secret", ["1", "a", "update", "plan-", "user", "ACME", "done", "kim_ACME"])
def test_no_secret_rewrites_our_own_text(plain, secret):
    plain.onboard()
    plain.switches.errors_echo_request = True

    def results(value):
        users = [{"name": "kim", "phone": "0123", "properties": {"VoicemailPassword": value}}]
        return [
            plain.call("tenant", check=True, tenant=describe(users=users), expect_plan=expected) for expected in (None, "plan-1")
        ]

    assert results(secret) == results("Zq7-Xv9")


def test_a_property_that_is_called_secret(plain):
    task = {"customer": "ACME", "name": "kim", "secret_properties": ["TITLE", "name"]}
    plain.onboard().run("user", **task, properties={"title": "Zq7"})

    def plan(title):
        users = [{"name": "kim", "properties": {"title": title}}]
        return plain.run("tenant", check=True, tenant=describe(users=users, secret_properties=["title"]))

    first, second = plan("Xv9"), plan("Xv9-2")
    assert (first["plan"][0]["after"], first["plan_id"]) == ({"properties": {"title": CHANGED}}, second["plan_id"])
    changed = plain.change("user", **task, properties={"title": "Xv9"})
    assert (changed["diff"]["after"], changed["user"]["name"]) == ({"properties": {"title": CHANGED}}, "kim_ACME")

    export = plain.same("tenant_info", customer="ACME", secret_properties=["title"])
    assert (export["secrets_left_out"], export["tenant"]["tenant_secret_properties"]) == (["user:kim_ACME/title"], ["title"])
    xml = '<request action="GET"><customer><name>ACME</name><user><name>kim_ACME</name><properties/></user></customer></request>'
    reads = {"api": {"xml": xml}, "info": {"gather": "users", "customer": "ACME", "detail": "all"}}
    for module, arguments in reads.items():
        assert "Xv9" in json.dumps(plain.same(module, **arguments))
        assert_clean(plain.same(module, secret_properties=["title"], **arguments))
    for result in (first, changed, export, plain.same("tenant", tenant=export["tenant"])):
        assert_clean(result)
