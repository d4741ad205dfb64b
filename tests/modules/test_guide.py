"""The simulator understands each request that the vendor's guide shows."""

import copy
import re
from xml.etree import ElementTree

from support.harness import reference
from support.tenants import RICH, apply

# The guide's examples are about its own installation. These are our names for the same things.
OUR_NAMES = {
    "customer/user/name": "kim_ACME",
    "customer/parent/fullname": "Example Provider",
    "location/name": "Location One",
    ".//userpackage/fullname[.='Ex10 Basic']": "Ex Basic",
    ".//userpackage/fullname[.='Ex10 Full']": "Ex Full",
    ".//instance/name": "Intranet",
    ".//member/username": "kim_ACME",
    "customer/user//distributiongroup/displayname": "All",
    "customer/user//distributiongroup/path": "CN=Sales,OU=Groups,OU=ACME,OU=Customers,DC=hosting,DC=example",
}
# Blank in the guide's templates, where a request needs a value.
FILLED_IN = {".//distributiongroup/displayname": "Sales", ".//owners/owners/email": "zed@acme.example"}


def examples():
    for block in re.findall(r"```(.*?)```", reference("guide-11.0.txt").read_text(), re.DOTALL):
        try:
            request = ElementTree.fromstring(block.strip())
        except ElementTree.ParseError:
            continue
        if request.tag == "request" and request.get("action") != "x":
            yield request


def translate(request, cpsm):
    customer = request.find("customer")
    if customer is not None and customer.find("contactname") is None:
        for tag, value in (("name", "ACME"), ("fullname", "Acme Ltd")):
            for node in customer.findall(tag):
                node.text = value
    ids = {"request/id": min(cpsm.world.requests), "request/parentid": min(cpsm.world.requests)}
    ids.update(dict.fromkeys(("approval/id", ".//subscription/id"), next(iter(cpsm.world.approvals[0].answers))))
    for path, value in {**OUR_NAMES, **ids}.items():
        for node in request.findall(path):
            node.text = str(value)
    for path, value in FILLED_IN.items() if request.get("action") == "SET" else ():
        for node in request.findall(path):
            node.text = node.text or value
    for node in request.findall("customer/service/distributiongroups/distributiongroup/email"):
        node.text = node.text or "sales@acme.example"
    return ElementTree.tostring(request)


def test_each_example_is_served_without_an_error_or_an_ignored_tag(awkward):
    requests = list(examples())
    assert len(requests) >= 80
    awkward.switches.provisioning_requests = 0
    apply(awkward, RICH)
    awkward.run("service", customer="ACME", name="CRM2011", instance="Intranet")
    awkward.run("approval_provider", customer="ACME", name="Workflow Groups", groups=[{"name": "Gate", "members": ["kim"]}])
    awkward.run("customer", name="ACME", password_policy={"minimum_length": 7})
    seeded = awkward.server.api
    problems = []
    for request in requests:
        awkward.server.api = copy.deepcopy(seeded)
        awkward.run("service", customer="ACME", name="DNS")  # held, so that there is an approval to answer
        body = translate(request, awkward)
        _status, reply = awkward.server.api.answer(body)
        exchange = awkward.log[-1]
        # Blank tags of a template say nothing, and the identifiers after the first are not needed.
        ignored = [tag for tag in exchange.ignored if any((node.text or "").strip() or len(node) for node in request.iter(tag))]
        if exchange.error is not None or ignored:
            problems.append((body, reply[:300], ignored))
    assert not problems, "\n".join(map(str, problems))
