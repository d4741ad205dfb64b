import pytest


def request(action, inner):
    return f'<request version="1.0" action="{action}">{inner}</request>'


def in_acme(inner):
    return f"<customer><name>ACME</name>{inner}</customer>"


def test_a_write_is_sent_and_waited_for_but_not_in_check_mode(acme):
    xml = request("SET", in_acme("<phone>1</phone>"))
    assert acme.run("api", check=True, xml=xml)["changed"]
    result = acme.run("api", xml=xml)
    assert result["changed"]
    assert result["data"]["request"]["id"] == str(result["request_ids"][0])
    assert (acme.acme.fields["phone"], acme.acme.status) == ("1", "Provisioned")


@pytest.mark.parametrize(
    ("encoding", "declared"),
    [
        ("utf-8-sig", "utf-8"),
        ("utf-16", "utf-16"),
        ("utf-16", "utf-8"),
        ("utf-16-be", "utf-16"),
        ("utf-8", "utf-16"),
        ("cp1252", "windows-1252"),
    ],
)
def test_files_as_windows_saves_them(plain, tmp_path, encoding, declared):
    plain.onboard()
    path = tmp_path / "request.xml"
    path.write_bytes(
        (f'<?xml version="1.0" encoding="{declared}" ?>\r\n' + request("SET", in_acme("<address>Århus €</address>"))).encode(
            encoding
        )
    )
    plain.run("api", src=str(path))
    assert plain.acme.fields["address"] == "Århus €"


@pytest.mark.parametrize(
    "inner",
    [
        "",
        "<customer/>",
        "<customer><name> </name></customer>",
        in_acme("<User><name>kim_ACME</name></User>"),
        in_acme("<user/>"),
        in_acme("<user><name/></user>"),
        in_acme("<user><Name>kim_ACME</Name></user>"),
        in_acme("<user><name>kim_ACME</name><service><name>HE</name></service></user>"),
        in_acme("<service><name>HE</name></service>"),
        in_acme("<service><name>HE</name><contacts><contact/></contacts></service>"),
        in_acme("<service><name>CRM2011</name><instances/></service>"),
        in_acme("<service><name>CRM2011</name><instances><instance/></instances></service>"),
        "<location/>",
    ],
)
def test_a_delete_that_could_fall_on_its_parent_is_refused(plain, inner):
    plain.refuse("api", "DELETE was not sent", xml=request("delete", inner))


def test_a_plain_delete_is_sent(acme):
    acme.run("api", xml=request("DELETE", in_acme("<user><name>kim_ACME</name></user>")))
    assert list(acme.acme.users) == ["admin_acme"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"xml": "<request>"}, "not well-formed"),
        ({"xml": request("PUT", "")}, "FIND, GET, SET or DELETE"),
        ({"xml": "<!DOCTYPE x>" + request("GET", "")}, "DOCTYPE"),
        ({"src": "missing.xml"}, "cannot be read"),
    ],
)
def test_bad_input_is_refused(plain, arguments, words):
    plain.refuse("api", words, **arguments)


def test_the_template_entity_reaches_the_server(cpsm):
    assert cpsm.fail("api", xml=request("GET", "<template><name>T</name></template>"))["error"]["name"] == "TemplateNotFound"


def test_a_lost_write_is_not_sent_again(acme):
    acme.server.faults[acme.server.received + 1] = "lost_reply"
    start = len(acme.log)
    assert acme.fail("api", "may or may not", xml=request("SET", in_acme("<phone>1</phone>")))["changed"]
    assert len(acme.writes(start)) == 1
