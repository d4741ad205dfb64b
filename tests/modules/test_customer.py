import pytest

from support.harness import ACME, other_customer

WITHOUT_CODE = {key: value for key, value in ACME.items() if key != "name"}


def test_a_customer_is_never_confused_with_one_whose_name_is_longer(cpsm):
    cpsm.run("customer", **other_customer("ACME2", full_name="Acme Ltd 2"))
    assert cpsm.change("customer", **WITHOUT_CODE)["customer"]["name"] == "AL"
    cpsm.change("customer", **other_customer("ACME"))
    cpsm.change("user", customer="acme", name="kim")
    assert [row["name"] for row in cpsm.run("info", gather="customers", customer="ACME")["customers"]] == ["ACME"]
    assert not cpsm.world.customers["acme2"].users
    cpsm.change("customer", name="ACME", state="absent")
    assert set(cpsm.world.customers) == {"csp", "acme2", "al"}


def test_the_first_selector_decides(cpsm):
    cpsm.run("customer", **ACME, billing_id="B-1")
    assert cpsm.change("customer", billing_id="b-1", phone="1")["customer"]["name"] == "ACME"
    cpsm.refuse("customer", "creating it needs", "contact_name", full_name="Other Ltd", billing_id="B-1")
    cpsm.refuse("customer", "needs the customer's short code", full_name="Acme Ltd", state="absent")


def test_two_matches_are_an_error_that_lists_them(cpsm):
    cpsm.run("customer", **ACME)
    cpsm.run("customer", **other_customer("TWIN", full_name="Acme Ltd"))
    cpsm.refuse("customer", "ACME, TWIN", full_name="Acme Ltd", phone="1")


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (["B.example"], ["acme.example", "b.example"]),
        ({"set": ["c.example"]}, ["acme.example", "c.example"]),
        ({"add": ["c.example"], "remove": ["A.EXAMPLE"]}, ["acme.example", "b.example", "c.example"]),
        ("c.example", ["a.example", "acme.example", "b.example", "c.example"]),
        ('["c.example"]', ["acme.example", "c.example"]),
        ('{"remove": ["a.example", "acme.example"]}', ["acme.example", "b.example"]),
        ([], ["acme.example"]),
        ("", ["acme.example"]),
    ],
)
def test_list_options(cpsm, given, expected):
    cpsm.run("customer", **ACME, domains=["a.example", "b.example"])
    cpsm.change("customer", name="ACME", domains=given)
    assert cpsm.acme.domains == expected


@pytest.mark.parametrize(
    "given", [{"set": [], "add": []}, {"append": []}, {"add": ["a.example"], "remove": ["A.example"]}, [""], [1]]
)
def test_faulty_lists_are_refused(plain, given):
    plain.refuse("customer", "domains", **ACME, domains=given)


def test_a_new_primary_domain_keeps_the_old_one(cpsm):
    cpsm.run("customer", **ACME)
    cpsm.change("customer", name="ACME", primary_domain="new.example")
    assert cpsm.acme.domains == ["acme.example", "new.example"]


def test_comparing_is_by_meaning(cpsm):
    cpsm.run("customer", **{**ACME, "full_name": "Café"}, properties={"isPrepay": "true"})
    cpsm.same(
        "customer", name="acme", full_name="Cafe\u0301", primary_domain="ACME.example", phone=None, properties={"isprepay": "1"}
    )
    cpsm.change("customer", name="ACME", full_name="CAFÉ")


def test_roles_add_to_those_that_cpsm_grants(cpsm):
    cpsm.change("customer", **ACME, roles=["api access"])
    assert {"API Access", "Customer Administrator"} <= set(cpsm.acme.roles)
    cpsm.refuse("customer", "no role 'Wizard'", "The nearest of", name="ACME", roles=["Wizard"])
    cpsm.refuse("customer", "no role 'Helpdesk'", "Did you mean 'Help Desk'?", name="ACME", roles=["Helpdesk"])


def test_unknown_properties_are_refused_even_for_a_new_customer(cpsm):
    cpsm.refuse("customer", "no property 'Town'", "City", **ACME, properties={"Town": "Leeds"})
    cpsm.run("customer", **ACME)
    cpsm.refuse("customer", "no property 'Town'", name="ACME", properties={"Town": "Leeds"})


def test_parent_and_location_are_fixed(cpsm):
    cpsm.refuse("customer", "parent 'RES' does not exist", **ACME, parent="RES")
    cpsm.run("customer", **other_customer("RES"))
    cpsm.change("customer", **ACME, parent="res")
    assert cpsm.acme.parent == "RES"
    cpsm.refuse("customer", "parent is 'RES' and cannot be changed", name="ACME", parent="CSP")


@pytest.mark.parametrize("state", ["deprovisioned", "absent"])
def test_resellers_and_the_callers_own_customer_stay(cpsm, state):
    cpsm.run("customer", **other_customer("RES"))
    cpsm.run("customer", **ACME, parent="RES")
    cpsm.refuse("customer", "sub-customers", "ACME", name="RES", state=state)
    cpsm.refuse("customer", "own customer", name="CSP", state=state)
    cpsm.refuse("customer", "own customer", name="CSP", enabled=False)


def test_deprovisioning_and_back(acme):
    acme.change("customer", name="ACME", state="deprovisioned")
    assert acme.user("kim").status == "NotProvisioned"
    acme.same("customer", name="ACME", enabled=False, warns="never revives")
    acme.refuse("user", "is deprovisioned", customer="ACME", name="kim")
    acme.change("customer", name="ACME")
    assert acme.acme.status == "Provisioned"


def test_enabling_is_followed_by_provisioning(acme):
    acme.change("customer", name="ACME", enabled=False)
    acme.change("customer", name="ACME", enabled=True)
    assert (acme.acme.enabled, acme.acme.status) == (True, "Provisioned")


@pytest.mark.parametrize("status", ["Failed", "Pending"])
def test_present_provisions_again(acme, status):
    acme.acme.status = status
    assert acme.change("customer", name="ACME")["diff"]["before"] == {"status": status}


def test_create_false(cpsm):
    cpsm.refuse("customer", "create is false", **ACME, create=False)
    cpsm.refuse("customer", "create is false", name="ACME", state="deprovisioned", create=False)
    cpsm.same("customer", name="ACME", state="absent", create=False, warns="check the spelling")


def test_a_field_that_does_not_take_fails_with_both_values(acme):
    acme.switches.ignored_tags = ("phone",)
    result = acme.fail("customer", 'phone should be "1" but is ""', name="ACME", phone="1", fax="2")
    assert result["changed"]
    assert acme.run("customer", name="ACME", phone="1", verify=False)["changed"]


def test_a_server_that_merges_lists_is_found_out(acme):
    acme.run("customer", name="ACME", domains=["a.example"])
    acme.switches.lists_merge = True
    acme.fail("customer", "domains should be", name="ACME", domains=[])


def test_a_list_that_the_server_does_not_show_is_not_edited(acme):
    acme.switches.hidden_tags = ("domains",)
    acme.refuse("customer", "does not show its present items", name="ACME", domains="a.example")


@pytest.mark.parametrize("key", ["status", "user", "fullname", "Name", "two words"])
def test_settings_cannot_get_round_the_guards(plain, key):
    plain.refuse("customer", key, name="ACME", settings={key: "x"})


def test_a_customer_stays_if_sub_customers_cannot_be_ruled_out(acme):
    acme.switches.hidden_tags = ("parent",)
    acme.refuse("customer", "cannot be ruled out", name="ACME", state="absent")


def test_a_domain_that_users_log_on_with_stays(acme):
    acme.refuse("customer", "kim@acme.example", name="ACME", primary_domain="new.example", domains=[])
