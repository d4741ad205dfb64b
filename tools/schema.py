"""Write the schemas in docs from the argument specs and the documentation. With --check, fail if one is out of date."""

from __future__ import annotations

import importlib
import json
import pathlib
import re
import sys
from collections.abc import Mapping
from typing import Any

import yaml

from ansible_collections.cloudportal.cpsm.plugins.module_utils.engine.kinds import Limit, Version
from ansible_collections.cloudportal.cpsm.plugins.module_utils.operations.tenant import FILE_KEYS
from ansible_collections.cloudportal.cpsm.plugins.module_utils.resources.service import CUSTOMER_TABLE
from ansible_collections.cloudportal.cpsm.plugins.module_utils.tenant.layers.where import COMPARED

ROOT = pathlib.Path(__file__).resolve().parents[1]
TARGET = ROOT / "docs/tenant.schema.json"
PLUGINS = "ansible_collections.cloudportal.cpsm.plugins"

Json = dict[str, Any]

_DOCUMENTED_BY = {
    "tenant_customer": "cpsm_customer",
    "tenant_services": "cpsm_service",
    "tenant_contacts": "cpsm_contact",
    "tenant_distribution_groups": "cpsm_distribution_group",
    "tenant_approval_providers": "cpsm_approval_provider",
}
_OF_A_RULE = {
    "where": {
        "description": "The options that a user must have, in any letter case and with * and ?. A list means any of its values."
    },
    "groups": {"description": "Entries of tenant_distribution_groups that these users are members of."},
}
_TYPES = {
    "str": "string",
    "path": "string",
    "bool": "boolean",
    "int": "integer",
    "float": "number",
    "dict": "object",
    "list": "array",
}
_TEMPLATE = {"$ref": "#/definitions/template"}


def _module_options(name: str) -> Json:
    documentation = yaml.safe_load(importlib.import_module(f"{PLUGINS}.modules.{name}").DOCUMENTATION)
    options: Json = {}
    for fragment in documentation["extends_documentation_fragment"]:
        file, part = [*fragment.split(".")[2:], "documentation"][:2]
        text = getattr(importlib.import_module(f"{PLUGINS}.doc_fragments.{file}").ModuleDocFragment, part.upper())
        options.update(yaml.safe_load(text)["options"])
    return {**options, **documentation.get("options", {})}


def _documentation() -> Json:
    role = yaml.safe_load((ROOT / "roles/tenant/meta/argument_specs.yml").read_text())["argument_specs"]["main"]["options"]
    inner = {key: _module_options(module) for key, module in _DOCUMENTED_BY.items()}
    inner["tenant_users"] = _module_options("cpsm_users")["users"]["suboptions"]
    inner["tenant_user_rules"] = {**inner["tenant_users"], **_OF_A_RULE}
    own = {f"tenant_{option}": documented for option, documented in _module_options("cpsm_tenant").items()}
    return {key: {**role.get(key, {}), **own.get(key, {}), "suboptions": inner.get(key, {})} for key in FILE_KEYS}


def _plain_text(description: str | list[str]) -> str:
    text = description if isinstance(description, str) else " ".join(description)
    return re.sub(r"\b(?:[BCEMOPV]|RV)\((?:cloudportal\.cpsm\.)?([^)#]*)[^)]*\)", r"\1", text)


def _record(rules: Mapping[str, Any], documented: Mapping[str, Any]) -> Json:
    spec = {option: own for option, own in rules["options"].items() if not option.startswith("_")}
    properties = {}
    for option, own in spec.items():
        for name in (option, *own.get("aliases", ())):
            properties[name] = _option(option, own, documented.get(option, {}))
    record: Json = {"type": "object", "properties": properties, "additionalProperties": False}
    if required := [option for option, own in spec.items() if own.get("required")]:
        record["required"] = required
    for choices in rules.get("required_one_of", ()):
        record["anyOf"] = [{"required": [option]} for option in choices]
    return record


def _where() -> Json:
    def any_of(kind: str) -> Json:
        return {"anyOf": [{"type": kind}, {"type": "array", "items": {"type": kind}}, {"type": "string", "pattern": r"\{[{%]"}]}

    shapes = {"bool": any_of("boolean"), "dict": {"type": "object", "additionalProperties": any_of("string")}}
    properties = {option: shapes.get(rules["type"], any_of("string")) for option, rules in COMPARED.items()}
    return {"type": "object", "properties": properties, "additionalProperties": False, "minProperties": 1}


def _shapes(option: str, rules: Mapping[str, Any], documented: Mapping[str, Any]) -> list[Json]:
    kind = CUSTOMER_TABLE[option].kind if option in CUSTOMER_TABLE else None
    if "options" in rules:
        record = _record(rules, documented.get("suboptions", {}))
        return [{"type": "array", "items": {"anyOf": [record, _TEMPLATE]}} if rules["type"] == "list" else record]
    if option == "tenant_prune":
        return [{"type": "string"}, {"type": "array", "items": {"type": "string"}}]
    if option == "where":
        return [_where()]
    if "choices" in rules:
        return [{"enum": list(rules["choices"])}]
    if isinstance(kind, Limit):
        return [{"type": "integer", "minimum": 0}, {"type": "string", "pattern": "^([0-9]*|[Uu]nlimited)$"}]
    if isinstance(kind, Version):
        return [{"type": ["string", "number"]}]
    if option == "customer_plan":
        return [{"$ref": "#/definitions/plan"}]
    if rules["type"] == "raw":
        return [{"$ref": f"#/definitions/{'plans' if option == 'user_plans' else 'names'}"}]
    if option.endswith("properties"):
        return [{"type": "object", "additionalProperties": {"type": ["string", "null"]}}]
    if rules["type"] == "list":
        return [{"type": "array", "items": {"type": _TYPES[rules["elements"]]}}, {"type": "string"}]
    return [{"type": _TYPES[rules["type"]]}]


def _option(option: str, rules: Mapping[str, Any], documented: Mapping[str, Any]) -> Json:
    described = {"description": _plain_text(documented["description"])} if "description" in documented else {}
    default = {"default": rules["default"]} if "default" in rules else {}
    shapes = _shapes(option, rules, documented)
    if shapes == [{"type": "string"}]:
        return {**described, "type": ["string", "null"], **default}
    return {**described, "anyOf": [*shapes, _TEMPLATE], **default}


def _list_option(item: Json) -> Json:
    items = {"anyOf": [{"type": "array", "items": item}, item]}
    edits = (dict.fromkeys(keys, items) for keys in (("set",), ("add", "remove")))
    return {
        "anyOf": [*items["anyOf"], *({"type": "object", "properties": edit, "additionalProperties": False} for edit in edits)]
    }


def schema() -> Json:
    plan = {
        "type": "object",
        "required": ["name"],
        "properties": {
            "name": {"type": "string"},
            **{option: _option(option, CUSTOMER_TABLE.spec[option], {}) for option in ("user_limit", "properties")},
            "full_name": {},
            "used": {},
        },
        "additionalProperties": False,
    }
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A tenant file of cloudportal.cpsm",
        **_record({"options": FILE_KEYS}, _documentation()),
        "patternProperties": {"^_": {"description": "A variable of your own."}},
        "definitions": {
            "template": {
                "description": "A template, or null for an omitted value.",
                "type": ["string", "null"],
                "pattern": r"\{[{%]",
            },
            "plan": {"anyOf": [{"type": "string"}, plan]},
            "names": _list_option({"type": "string"}),
            "plans": _list_option({"$ref": "#/definitions/plan"}),
        },
    }


def package_schema() -> Json:
    """A package has the keys of a tenant file, but need not name a customer."""
    keys = schema()["properties"]
    properties = {key: {"$ref": f"{TARGET.name}#/properties/{key}"} for key in keys}
    options = {
        option: {"$ref": f"{TARGET.name}#/properties/tenant_customer/anyOf/0/properties/{option}"}
        for option in keys["tenant_customer"]["anyOf"][0]["properties"]
    }
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "A package of cloudportal.cpsm",
        "type": "object",
        "properties": {**properties, "tenant_customer": {"type": "object", "properties": options, "additionalProperties": False}},
        "patternProperties": {"^_": {"description": "A variable, which the tenant file may override."}},
        "additionalProperties": False,
    }


def main() -> None:
    for target, content in ((TARGET, schema()), (TARGET.with_name("package.schema.json"), package_schema())):
        text = json.dumps(content, indent=1) + "\n"
        if "--check" not in sys.argv:
            target.write_text(text)
        elif not target.exists() or target.read_text() != text:
            sys.exit(f"{target.relative_to(ROOT)} is out of date. Run make schema.")


if __name__ == "__main__":
    main()
