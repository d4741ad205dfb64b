import pytest

HE = {"customer": "ACME", "name": "HE"}
APPS = {"customer": "ACME", "name": "Hosted Apps and Desktops"}
FSS = {"customer": "ACME", "name": "File Sharing"}


def test_default_plans_of_an_unprovisioned_service_are_not_taken_for_its_state(acme):
    acme.change("service", **APPS, user_plans=["Desktops", "Office Apps", "Developer Tools"])
    assert acme.acme.services["HostedAppsandDesktops"].status == "Provisioned"


@pytest.mark.parametrize(
    ("plans", "expected"),
    [
        (None, ["DESKTOPS", "OFFICEAPPS", "DEVTOOLS"]),
        ("Desktops", ["DESKTOPS"]),
        ({"remove": ["Desktops"]}, ["OFFICEAPPS", "DEVTOOLS"]),
    ],
)
def test_first_plans_do_not_depend_on_what_omitting_one_means(acme, plans, expected):
    acme.change("service", **APPS, user_plans=plans)
    assert acme.acme.services["HostedAppsandDesktops"].user_plans == expected


def test_limits_and_plan_properties(acme):
    plan = {"name": "ex full", "user_limit": "5", "properties": {"mailboxsizemb": "100"}}
    service = acme.change("service", **HE, user_plans={"add": [plan]}, user_limit=9)["service"]
    assert [(plan["name"], plan["user_limit"], plan["used"]) for plan in service["user_plans"]] == [
        ("EX_BASIC", "unlimited", True),
        ("EX_FULL", 5, False),
    ]
    assert acme.acme.services["HE"].plan_properties == {"userpackage/EX_FULL": {"MailboxSizeMB": "100"}}
    acme.same("service", **HE, user_plans=service["user_plans"], user_limit="9", settings=service["settings"])
    acme.refuse("service", "no property 'Size'", **HE, user_plans={"add": [{"name": "Ex Full", "properties": {"Size": "1"}}]})


def test_customer_plan(acme):
    service = acme.change("service", **HE, customer_plan={"name": "Public Folders", "properties": {"MaxRecipients": "5"}})[
        "service"
    ]
    assert (service["customer_plan"], service["customer_plan_properties"]) == ("PublicFolders", {"MaxRecipients": "5"})
    acme.change("service", **HE, billed=False)
    assert acme.acme.services["HE"].customer_plan == "PublicFolders"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"name": "Exchange"}, "HE (Hosted Exchange)"),
        ({"user_plans": ["Ex Gold"]}, "EX_BASIC (Ex Basic)"),
        ({"customer_plan": "Gold"}, "PublicFolders (Public Folders)"),
        ({"user_limit": "many"}, "'unlimited'"),
        ({"user_plans": ["Ex Full"]}, "in use: EX_BASIC"),
        ({"state": "absent"}, "admin_ACME, kim_ACME"),
        ({"instance": "One"}, "has no instances"),
        ({"settings": {"publicFolder": {"create": True}}}, "spells that element 'publicfolder'"),
        ({"name": "FSS"}, "FileShareServer"),
        ({"name": "FSS", "user_plans": ["Read"], "properties": {"FileShareServer": "F"}}, "built in"),
        ({"user": "kim", "user_plan": "Ex Kiosk"}, "has not enabled the user plan EX_KIOSK"),
        ({"user": "kim", "user_plans": ["Ex Basic", "Ex Full"]}, "one plan"),
        ({"user": "kim", "user_plans": []}, "state: absent"),
        ({"user": "kim", "user_limit": 1}, "customer's service"),
        ({"user": "kim", "name": "OCS"}, "does not have service 'OCS'"),
        ({"user": "kym"}, "'kym' does not exist"),
        ({"name": "OCS", "create": False}, "create is false"),
    ],
)
def test_bad_input_is_refused(acme, arguments, words):
    acme.refuse("service", words, **{**HE, **arguments})


def test_force(acme):
    acme.change("service", **HE, user_plans=["Ex Full"], force=True)
    acme.change("service", **HE, state="absent", force=True)
    assert not acme.user("kim").services


def test_a_users_new_plan_takes_the_old_ones_place(acme):
    acme.change("service", **HE, user="kim@acme.example", user_plan="Ex Full")
    assert acme.user("kim").services["HE"].user_plans == ["EX_FULL"]


def test_several_plans_at_once(acme):
    acme.run("service", **APPS)
    for plans, expected in (
        ("Desktops", ["DESKTOPS"]),
        ("Office Apps", ["DESKTOPS", "OFFICEAPPS"]),
        (["DEVTOOLS"], ["DEVTOOLS"]),
    ):
        acme.change("service", **APPS, user="kim", user_plans=plans)
        assert acme.user("kim").services["HostedAppsandDesktops"].user_plans == expected


def test_offerings_are_sent_only_where_they_change(acme):
    acme.run("service", **APPS, offerings=["Ledger", "Draw01"])
    acme.change("service", **APPS, offerings={"remove": ["drawing"]})
    assert "Ledger01" not in acme.writes()[-1].body
    assert acme.acme.services["HostedAppsandDesktops"].items == ["Ledger01"]
    acme.refuse("service", "no offering 'Chess'", **APPS, user="kim", offerings="Chess")
    acme.refuse(
        "users",
        "not enabled the offering",
        customer="ACME",
        users=[{"name": "sam", "services": [{"name": APPS["name"], "offerings": "Drawing"}]}],
    )
    acme.run("service", check=True, **APPS, user="kim", offerings="Drawing", warns="not enabled the offering Draw01")
    acme.refuse("service", "no plan", **APPS, user="kim", user_plans={"remove": ["Desktops"]})


def test_applications(acme):
    citrix = {"customer": "ACME", "name": "Citrix"}
    acme.run("service", **citrix)
    acme.refuse("service", "Farm A/Word, Farm B/Word", **citrix, user="kim", applications=["Word"])
    acme.change("service", **citrix, user="kim", applications=["excel", "Farm B/Word", "CTX Farm B Ledger"])
    assert acme.user("kim").services["Citrix"].items == ["Farm A/Excel", "Farm B/Ledger", "Farm B/Word"]


def test_file_sharing(acme):
    acme.change("service", **FSS, properties={"FileShareServer": "FILES01"}, user_plans=["Full", "Read", "List"])
    assert "userplan" not in acme.writes()[-1].body
    acme.change("service", **FSS, user="kim", user_plan="Read")


def test_settings_merge_and_keep_attributes(acme):
    relay = {"@type": "internalrelay", "#text": "relay.example"}
    settings = acme.change(
        "service", **HE, settings={"publicfolder": {"storagelimit": 500}, "domains": {"domain": [relay, "ACME.example"]}}
    )
    settings = settings["service"]["settings"]
    assert (settings["publicfolder"]["storagelimit"], settings["publicfolder"]["itemlimit"]) == ("500", "Unlimited")
    assert settings["domains"]["domain"] == [relay, {"@type": "authoritative", "#text": "acme.example"}]
    acme.fail("service", "colour", "did not take", **HE, settings={"publicfolder": {"colour": "red"}})


def test_named_items_in_settings_are_merged(acme):
    resources = {"resourceconfiguration": {"resource": {"name": "storage", "limit": 900}}}
    service = acme.change("service", customer="ACME", name="MySQL", settings=resources)["service"]
    assert service["settings"]["resourceconfiguration"]["resource"] == [
        {"name": "Databases", "limit": "1"},
        {"name": "Storage", "limit": "900"},
    ]
    resold = acme.change(
        "service", customer="ACME", name="Reseller", settings={"services": {"service": [{"name": "DNS", "enabled": False}]}}
    )
    enabled = {item["name"]: item["enabled"] for item in resold["service"]["settings"]["services"]["service"]}
    assert enabled == {**dict.fromkeys(enabled, True), "HE": True, "FSS": True, "DNS": False}


def test_an_instance_is_removed_alone(acme):
    crm = {"customer": "ACME", "name": "CRM2011"}
    for instance in ("One", "One more"):
        acme.change("service", **crm, instance=instance, user_plans=["Full"])
    acme.run("service", **crm, instance="one", user="kim")
    acme.refuse("service", "kim_ACME", **crm, instance="One", state="absent")
    acme.change("service", **crm, instance="ONE", state="absent", force=True)
    assert list(acme.acme.services["CRM2011"].instances) == ["one more"]


def test_a_disabled_or_deprovisioned_user_is_left_alone(acme):
    acme.run("user", customer="ACME", name="kim", enabled=False)
    acme.refuse("service", "disabled", **HE, user="kim", user_plan="Ex Full")
    acme.run("user", customer="ACME", name="kim", state="deprovisioned")
    acme.refuse("service", "deprovisioned", **HE, user="kim")


def test_a_users_service_waits_for_the_customers(acme):
    acme.switches.provisioning_requests = 12
    acme.run("service", **APPS, wait=False)
    assert acme.run("service", **APPS, user="kim")["service"]["status"] == "Provisioned"


def test_the_catalogue_has_the_guides_services(acme):
    assert len(acme.run("info", gather="services", customer="ACME")["services"]) == 18 + 2  # and the two built-in ones


def test_an_empty_list_clears_a_setting(acme):
    assert (
        acme.change("service", **HE, settings={"authoritativedomains": []})["service"]["settings"]["authoritativedomains"] == ""
    )
