"""cpsm_info across customers."""

import pytest

from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.server import Reply
from support.estates import add_customer, add_user

CUSTOMERS = 20
ADMINISTRATOR = "Customer Administrator"
REFUSAL = Reply(200, b'<response version="1.0"><error><id>12</id><message>No rights.</message></error></response>')


@pytest.fixture
def estate(cpsm):
    world = cpsm.world
    for number in range(CUSTOMERS):
        add_user(world, add_customer(world, f"C{number}"), "kim")
    shop = add_customer(world, "SHOP", domains=["outlet.example"])
    add_user(world, shop, "kim", addresses=["kim@shop.example", "k@shop.example", "k@outlet.example", "k@dropped.example"])
    add_user(world, shop, "sam", "sam@outlet.example", roles=[ADMINISTRATOR], enabled=False)
    add_user(world, shop, "pat", addresses=["patricia@shop.example"])
    add_user(world, shop, "lee", addresses=["pat@shop.example"])
    add_user(world, shop, "zoe", "zoe\u0308@shop.example")
    add_user(world, add_customer(world, "SHOP2"), "moved", addresses=["moved@shop2.example", "old@shop.example"])
    for number in range(10):
        add_user(world, shop, f"u{number}")
    return cpsm


def found(cpsm, **filters):
    return [(row["customer"], row["name"]) for row in cpsm.same("info", gather="users", filters=filters)["users"]]


@pytest.mark.parametrize("key", ["upn", "address"])
@pytest.mark.parametrize(("upn", "name"), [("Kim@Shop.example", "kim_SHOP"), ("sam@outlet.example", "sam_SHOP")])
def test_a_upn_takes_a_handful_of_requests(estate, key, upn, name):
    assert found(estate, **{key: upn}) == [("SHOP", name)]
    assert len(estate.log) <= 5


def test_an_alias_in_a_primary_domain_reads_one_customer(estate):
    (user,) = estate.same("info", gather="users", filters={"address": "k@shop.example"})["users"]
    assert (user["name"], user["primary_email"], "k@shop.example" in user["email_addresses"]) == (
        "kim_SHOP",
        "kim@shop.example",
        True,
    )
    assert not [exchange for exchange in estate.log if "<name>C" in exchange.body]


@pytest.mark.parametrize(
    ("address", "names"),
    [
        ("k@outlet.example", ["kim_SHOP"]),
        ("k@dropped.example", ["kim_SHOP"]),
        ("old@shop.example", ["moved_SHOP2"]),
        ("pat@shop.example", ["pat_SHOP", "lee_SHOP"]),
        ("zoë@shop.example", ["zoe_SHOP"]),
        ("k_m@shop.example", []),
        ("kim@shop.exam", []),
    ],
)
def test_an_address_is_found_wherever_it_is(estate, address, names):
    assert [name for _customer, name in found(estate, address=address)] == names


def test_a_server_that_searches_users_only_in_a_named_customer(estate):
    estate.server.faults[3] = REFUSAL
    assert found(estate, upn="sam@outlet.example") == [("SHOP", "sam_SHOP")]
    assert len(estate.log) > CUSTOMERS


def test_roles_and_disabled_users(estate):
    assert found(estate, role="customer administrator") == [("CSP", "api_CSP"), ("SHOP", "sam_SHOP")]
    assert found(estate, enabled="no") == found(estate, role=ADMINISTRATOR, enabled=False) == [("SHOP", "sam_SHOP")]
    assert found(estate, address="kim@shop.example", enabled=False) == []
    inside = estate.same("info", gather="users", customer="SHOP", filters={"enabled": False}, detail="properties")["users"]
    assert [(user["name"], "properties" in user) for user in inside] == [("sam_SHOP", True)]


def test_a_misspelt_role_is_no_clean_audit(estate):
    assert estate.same("info", gather="users", filters={"role": "Customer Admin"}, warns=ADMINISTRATOR)["users"] == []


def test_everybody_and_a_name_in_every_customer(estate):
    assert len(found(estate)) == sum(len(customer.users) for customer in estate.world.customers.values())
    assert len(found(estate, name="kim")) == CUSTOMERS + 1
    (user,) = estate.same("info", gather="users", user="sam@outlet.example", detail="full")["users"]
    assert (user["customer"], user["roles"]) == ("SHOP", [ADMINISTRATOR])


@pytest.mark.parametrize(("domain", "codes"), [("SHOP.example", ["SHOP"]), ("outlet.example", ["SHOP"]), ("shop.exam", [])])
def test_which_customer_has_a_domain(estate, domain, codes):
    assert [row["name"] for row in estate.same("info", gather="customers", filters={"domain": domain})["customers"]] == codes


def test_a_domain_that_two_customers_hold(estate):
    estate.world.customers["csp"].domains.append("shop.example")
    rows = estate.same("info", gather="customers", filters={"domain": "shop.example"})["customers"]
    assert [row["name"] for row in rows] == ["CSP", "SHOP"]


def test_a_customer_that_cannot_be_read_fails_the_search(plain):
    plain.server.faults[2] = REFUSAL
    plain.refuse("info", "CSP: ", "No rights", gather="users", filters={"enabled": False})


@pytest.mark.parametrize(
    ("tag", "filters"), [("enabled", {"enabled": False}), ("roles", {"role": "x"}), ("addresses", {"address": "x@y"})]
)
def test_a_field_that_the_server_hides_is_not_taken_for_a_miss(plain, tag, filters):
    plain.switches.hidden_tags = (tag,)
    plain.refuse("info", tag, gather="users", filters=filters)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"gather": "users", "filters": {"address": "kim"}}, "@"),
        ({"gather": "users", "filters": {"enabled": "maybe"}}, "true or false"),
        ({"gather": "customers", "filters": {"domain": "kim@shop.example"}}, "@"),
        ({"gather": ["users", "services"]}, "need customer"),
    ],
)
def test_bad_input_is_refused_before_any_request(plain, arguments, words):
    plain.refuse("info", words, **arguments)
    assert not plain.log
