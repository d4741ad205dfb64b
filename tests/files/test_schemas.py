"""The schemas know packages and rules."""

import json

import jsonschema
import pytest
import referencing
import yaml

from support.harness import ROOT

SCHEMAS = {name: json.loads((ROOT / "docs" / name).read_text()) for name in ("tenant.schema.json", "package.schema.json")}
REGISTRY = referencing.Registry().with_contents(SCHEMAS.items())
TENANT, PACKAGE = (jsonschema.Draft7Validator(schema, registry=REGISTRY) for schema in SCHEMAS.values())


def test_the_example_passes():
    for code in ("ACME", "BIRCH", "CEDAR"):
        TENANT.validate(yaml.safe_load((ROOT / f"examples/fleet/tenants/{code}.yml").read_text()))
    paths = list((ROOT / "examples/fleet/packages").glob("*.yml"))
    assert len(paths) == 2
    for path in paths:
        PACKAGE.validate(yaml.safe_load(path.read_text()))
    PACKAGE.validate({"tenant_customer": {"phone": "1"}, "_seats": 3})


@pytest.mark.parametrize(
    ("rule", "is_sound"),
    [
        ({"where": {"department": ["A", "B*"], "enabled": True, "properties": {"Title": "x"}}, "groups": ["A"]}, True),
        ({"where": {"departement": "A"}, "phone": "1"}, False),
        ({"where": {}, "phone": "1"}, False),
        ({"password": "x"}, False),
    ],
)
def test_a_rule(rule, is_sound):
    assert PACKAGE.is_valid({"tenant_user_rules": [rule]}) == is_sound
    assert (
        TENANT.is_valid({"tenant_customer": {"name": "A"}, "tenant_extends": ["a.yml"], "tenant_user_rules": [rule]}) == is_sound
    )
