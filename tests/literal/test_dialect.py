"""The dialect `literal` refuses or leaves out what `plain` answers."""

import pytest

from support.harness import Cpsm

KIM = "<user><name>kim_ACME</name>%s</user>"
SITES = "<service><name>SharePoint2010</name>%s</service>"
PLAN = "<userpackage><name>%s</name><properties/></userpackage>"


def in_acme(inner):
    return f"<name>ACME</name>{inner}"


# The action, what is inside <customer>, and a text that only a kinder server's reply has.
QUESTIONS = [
    ("FIND", "<parent><name>CSP</name></parent>", "ACME"),
    ("FIND", "<user><upn>kim@acme.example</upn></user>", "kim_ACME"),
    ("FIND", in_acme("<user><service/></user>"), "kim_ACME"),
    ("GET", in_acme(KIM % "" + "<user><name>admin_ACME</name></user>"), "kim_ACME"),
    ("GET", in_acme(f"<user><name>admin_ACME</name>{SITES % ''}</user>"), "NotProvisioned"),
    ("GET", in_acme(f"<service><name>HE</name>{PLAN % 'EX_KIOSK'}{PLAN % 'EX_FULL'}</service>"), "MailboxSizeMB"),
    ("GET", in_acme("<service><name>HE</name><instances/></service>"), "Hosted Exchange"),
    ("GET", in_acme("<service><name>CRM2011</name><instances/></service>"), "<instances"),
    ("GET", in_acme(KIM % SITES % "<instances/>"), "Intranet"),
    ("FIND", in_acme(KIM % SITES % "<instances/>"), "STANDARD"),
    ("GET", in_acme(SITES % "<instances><instance><name>Intranet</name><properties/></instance></instances>"), "SiteTitle"),
    ("GET", in_acme("<service><name>HE</name><contacts><pagesize>5</pagesize></contacts></service>"), "<contacts"),
    ("GET", in_acme("<service><name>BlackBerry5</name></service>"), "<userplan>"),
    ("SET", in_acme('<service><name>HE</name><domains><domain type="x">acme.example</domain></domains></service>'), "<request>"),
]


@pytest.mark.parametrize("dialect", ["plain", "literal"])
def test_questions_without_evidence(dialect):
    with Cpsm(dialect) as cpsm:
        site = {"customer": "ACME", "name": "SharePoint2010", "instance": "Intranet"}
        cpsm.onboard().run("service", **site)
        cpsm.run("service", **site, user="kim")
        for action, inner, text in QUESTIONS:
            body = f'<request version="1.0" action="{action}"><customer>{inner}</customer></request>'
            assert (text.encode() in cpsm.server.api.answer(body.encode())[1]) == (dialect == "plain"), inner
