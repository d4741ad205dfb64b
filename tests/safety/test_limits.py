"""Hostile or broken replies end in our own errors, and quickly."""

import copy
import gzip
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ansible_collections.cloudportal.cpsm.plugins.module_utils.api import documents
from ansible_collections.cloudportal.cpsm.plugins.module_utils.api.errors import CpsmError
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.simulator.server import Reply
from support.tenants import RICH, apply, tasks


@pytest.mark.parametrize("padding", ["", f"<!--{' ' * 2000}-->"], ids=["first", "after a comment"])
def test_no_entity_is_resolved(plain, tmp_path, padding):
    (tmp_path / "private").write_text("Private words")
    doctype = f'{padding}<!DOCTYPE response [<!ENTITY x SYSTEM "file://{tmp_path}/private">]>'
    plain.server.standing_fault = Reply(
        200, f"{doctype}<response><error><id>1</id><message>&x;</message></error></response>".encode()
    )
    assert "Private" not in plain.refuse("info", "DOCTYPE")["msg"]
    assert plain.server.received == 1


@pytest.mark.parametrize("depth", [documents.MAX_DEPTH, 100_000])
def test_deep_nesting_is_refused(plain, depth):
    plain.server.standing_fault = Reply(200, b"<response>" + b"<a>" * depth + b"</a>" * depth + b"</response>")
    plain.refuse("info", "nested more than 64")


def test_a_reply_that_unpacks_past_the_limit_is_refused(plain):
    body = gzip.compress(b" " * (documents.MAX_BYTES + 1), compresslevel=1)
    plain.server.standing_fault = Reply(200, body, (("Content-Encoding", "gzip"),))
    plain.refuse("info", "larger than 128 MiB")


def test_too_many_tags_are_refused_before_parsing(plain):
    plain.server.standing_fault = Reply(200, b"<response>" + b"<a/>" * documents.MAX_MARKS + b"</response>")
    plain.refuse("info", "5,000,000 tags")


def test_a_list_of_100000_users_fits():
    tags = ("name", "id", "fullname", "upn", "location", "department", "status", "approvalpending")
    row = "<user>" + "".join(f"\n      <{tag}>{'x' * 40}</{tag}>" for tag in tags) + "</user>"
    body = f"<response>{row * 100_000}</response>".encode()
    assert len(body) < documents.MAX_BYTES
    assert len(documents.parse(body)) == 100_000


PIECES = [
    b"<response>",
    b"</response>",
    b"<a b='",
    b"'>",
    b"<![CDATA[",
    b"]]>",
    b"&#0;",
    b"&x;",
    b"<?xml version='1.0' encoding='x'?>",
    b"\xef\xbb\xbf",
]


@settings(max_examples=500)
@given(st.lists(st.one_of(st.sampled_from(PIECES), st.binary(max_size=6))).map(b"".join))
def test_the_parser_raises_only_our_errors(body):
    try:
        root = documents.parse(body)
    except CpsmError:
        return
    assert root.tag.encode() in body or "{" in root.tag


def test_modules_survive_any_damage_to_a_reply(plain):
    apply(plain, RICH)
    seeded = plain.server.api
    seeded.log.clear()
    everything = (
        "identity version customers users services distribution_groups contacts approval_providers approvals locations reports"
    )
    reads = [
        ("info", {"gather": everything.split(), "customer": "ACME", "service": "HE", "detail": "all"}),
        ("tenant_info", {"customer": "ACME"}),
        ("report_info", {"name": "Customers with Query"}),
    ]
    tags = set()
    encode = seeded.encode
    seeded.encode = lambda reply: tags.update(node.tag for node in reply.iter()) or encode(reply)
    for name, arguments in reads:
        plain.run(name, **arguments)
    del seeded.encode

    @settings(max_examples=250)
    @given(
        st.sampled_from([*reads, *tasks(RICH)]),
        st.lists(st.sampled_from(sorted(tags)), min_size=1, max_size=12),
        st.sampled_from([None, "", "²", "-1", "True", "<x><y/></x>"]),
    )
    def run(task, damaged, content):
        api = plain.server.api = copy.copy(seeded)

        def damage(reply):
            for parent in list(reply.iter()):
                for child in [child for child in parent if child.tag in damaged]:
                    child.clear()
                    if content is None:
                        parent.remove(child)
                    elif content.startswith("<"):
                        child.append(ElementTree.fromstring(content))
                    else:
                        child.text = content
            return encode(reply)

        api.encode = damage
        result = plain.call(task[0], check=True, **task[1])
        assert not result.get("failed") or result["msg"]

    run()
