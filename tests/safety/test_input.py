import datetime

import pytest

from support.harness import other_customer


@pytest.mark.parametrize("blank", ["", "   ", "\t", "\xa0"])
@pytest.mark.parametrize(
    ("module", "option", "rest"),
    [
        ("customer", "name", {"full_name": "Acme Ltd", "state": "absent"}),
        ("customer", "full_name", {"phone": "1"}),
        ("customer", "billing_id", {"phone": "1"}),
        ("user", "customer", {"name": "kim"}),
        ("user", "name", {"customer": "ACME", "upn": "kim@acme.example", "state": "absent"}),
        ("user", "upn", {"customer": "ACME", "state": "absent"}),
        ("service", "user", {"customer": "ACME", "name": "HE", "state": "absent", "force": True}),
        ("service", "instance", {"customer": "ACME", "name": "HE", "state": "absent", "force": True}),
        ("contact", "sync_object_id", {"customer": "ACME", "state": "absent"}),
        ("location", "name", {"state": "absent"}),
    ],
)
def test_a_blank_name_selects_nothing(plain, module, option, rest, blank):
    plain.refuse(module, option, **rest, **{option: blank})
    assert plain.server.received == 0


@pytest.mark.parametrize("pattern", ["%", "k%", "k_m", "ki_"])
def test_wildcards_match_only_themselves(acme, pattern):
    acme.run("customer", **other_customer("KIM", full_name="kim"))
    acme.same("user", customer="ACME", name=pattern, state="absent")
    acme.same("customer", name=pattern, state="absent")
    acme.refuse("customer", "does not exist", full_name=pattern, phone="1")
    acme.refuse("distribution_group", "no user, contact or group", customer="ACME", name="Sales", members=[pattern])


@pytest.mark.parametrize(
    ("arguments", "place"),
    [
        ({"phone": "1\x00"}, "phone holds the control character U+0000"),
        ({"properties": {"title": "\x1b[0m"}}, "properties.title holds"),
        ({"roles": ["a", "\ud800"]}, "roles[1] holds"),
        ({"roles": '["\\u0007"]'}, "roles"),
        ({"properties": '{"title": "\\u0007"}'}, "properties.title holds"),
        ({"phone": 668}, "phone needs text, but YAML read it as a number. Quote it"),
        ({"location": False}, "location needs text, but YAML read it as a boolean. Quote it"),
        ({"phone": ["1"]}, "phone needs text"),
        ({"properties": {"title": True}}, "title needs text, but YAML read it as a boolean"),
        ({"roles": [1.5]}, "Quote it"),
        ({"password": 12345678}, "password needs text"),
        ({"phon": "1"}, "phon is not an option"),
    ],
)
def test_faulty_values_are_refused_by_field_name(plain, arguments, place):
    plain.refuse("user", place, customer="ACME", name="kim", **arguments)
    assert plain.server.received == 0


def test_a_retyped_value_in_a_list_of_users_names_the_user(plain):
    plain.refuse(
        "users",
        "users[1: kim].phone",
        "users[2] needs name or upn",
        customer="ACME",
        users=[{"name": "a"}, {"name": "kim", "phone": 1}, {}],
    )


def test_what_yaml_may_type(acme):
    acme.change(
        "service", customer="ACME", name="HE", version=2010, settings={"mailboxstoragelimit": 5, "UpdateEmailAddressPolicy": True}
    )
    acme.change("user", customer="ACME", name="kim", account_expires=datetime.date(2027, 1, 31), state=None)
