"""Checking a task's arguments before Ansible coerces them, and then by Ansible's own rules."""

from __future__ import annotations

import datetime
import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from ansible.module_utils.common.arg_spec import ArgumentSpecValidator
from ansible.module_utils.common.validation import check_type_dict
from ansible.module_utils.errors import AnsibleFallbackNotFound

from ..api.connection import ENVIRONMENT
from ..api.errors import InputError, listing, together
from ..engine.kinds import CONTROL_CHARACTER, alternatives, require_text
from ..secrecy import SECRET_PROPERTIES
from ..session import Operation
from .origins import PLACES, origin_of, placed

_MOST_SECONDS = 1_000_000
_TYPES = {"str": (str,), "bool": (bool,), "int": (int,), "dict": (dict,), "raw": (str, bool, int, float, list, dict)}
_SELECTORS = ("customer", "name", "user", "service", "instance", "id", "approval_id")


def _from_environment(variable: str) -> str:
    # AWX injects an optional credential field that was left empty as an empty variable.
    if not os.environ.get(variable):
        raise AnsibleFallbackNotFound
    return os.environ[variable]


_CONNECTION: dict[str, dict[str, Any]] = {
    "api_url": {"type": "str"},
    "api_username": {"type": "str"},
    "api_password": {"type": "str", "no_log": True},
    "validate_certs": {"type": "bool", "default": True},
    "ca_path": {"type": "path"},
    "api_timeout": {"type": "float", "default": 60},
    "api_retries": {"type": "int", "default": 3},
}


def argument_spec(operation: Operation) -> dict[str, Any]:
    connection = {
        option: {**spec, "fallback": (_from_environment, [ENVIRONMENT[option]])} for option, spec in _CONNECTION.items()
    }
    return {**connection, "secret_properties": SECRET_PROPERTIES, **operation.options}


def plain(value: Any) -> Any:
    """Built-in types only, and no nulls in mappings: null means omitted."""
    if isinstance(value, str):
        return "".join([value, ""])  # str() would keep Ansible's subclasses
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, (int, float)):
        return int(value) if isinstance(value, int) else float(value)
    if isinstance(value, Mapping):
        return {plain(key): plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, (list, tuple, set)):
        return [plain(item) for item in value]
    return plain(value.decode(errors="surrogateescape") if isinstance(value, bytes) else str(value))  # such as a vaulted string


def validate(operation: Operation, arguments: dict[str, Any]) -> dict[str, Any]:
    """The options, typed and with their defaults. `arguments` must be plain."""
    return validate_options(argument_spec(operation), arguments, operation.rules)


def validate_options(
    spec: Mapping[str, Any], arguments: dict[str, Any], rules: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    problems = shape_problems(spec, arguments)
    if problems:
        raise InputError(together(problems))
    # Ansible's validator takes a millisecond for each user, so it gets only the records that need converting or refusing.
    records = {
        option: [_completed(spec[option], record) for record in value]
        for option, value in arguments.items()
        if isinstance(value, list) and "options" in spec.get(option, ())
    }
    rest = {
        option: [record for record, done in zip(arguments[option], items) if done is None] for option, items in records.items()
    }
    result = ArgumentSpecValidator(spec, **(rules or {})).validate({**arguments, **rest})
    options = dict(result.validated_parameters)
    problems = _placed_refusals(spec, {**arguments, **rest}, result.error_messages) or [
        f"{option} must be from 0 to {_MOST_SECONDS:,} seconds."
        for option, seconds in options.items()
        if spec.get(option, {}).get("type") == "float" and seconds is not None and not 0 <= seconds <= _MOST_SECONDS
    ]
    if problems:
        raise InputError(together(problems))
    for option, items in records.items():
        converted = iter(options[option])
        options[option] = [next(converted) if record is None else record for record in items]
    return options


def _placed_refusals(spec: Mapping[str, Any], arguments: dict[str, Any], messages: list[str]) -> list[str]:
    """Ansible's validator does not say which entry it refuses, so each is given to it alone."""
    places: dict[str, list[str]] = {message: [] for message in messages}
    for option, value in arguments.items() if messages else ():
        is_list = isinstance(value, list) and "options" in spec.get(option, ())
        for part in value if is_list else [value]:
            origin = (origin_of(part) if isinstance(part, dict) else None) or origin_of(arguments, option)
            if origin and option in spec:
                alone = ArgumentSpecValidator({option: spec[option]}).validate({option: [part] if is_list else part})
                for message in alone.error_messages:
                    places.get(message, []).append(origin)
    return [placed(message, listing(dict.fromkeys(found)) if found else None) for message, found in places.items()]


def _completed(rules: Mapping[str, Any], record: dict[str, Any]) -> dict[str, Any] | None:
    """The record with its defaults, if each of its values is valid as it stands."""
    spec, completed = rules["options"], dict(record)
    for option, value in record.items():
        own = spec.get(option, {"type": "alias"})
        if "options" in own and own["type"] == "list":
            completed[option] = [_completed(own, item) for item in value]
            if None in completed[option]:
                return None
        elif "options" in own or type(value) not in _TYPES.get(own["type"], ()) or value not in own.get("choices", (value,)):
            return None
    for option, own in spec.items():
        if option not in record:
            if own.get("required"):
                return None
            if "default" in own:
                completed[option] = own["default"]
    return completed


def shape_problems(spec: Mapping[str, Any], arguments: dict[str, Any]) -> list[str]:
    # In this order, because the first unpacks JSON strings, whose escapes may hide a control character.
    return list(dict.fromkeys([*_misshapen(spec, arguments, "", None), *_illegal_characters(arguments, "", None)]))


def _illegal_characters(value: Any, place: str, origin: str | None) -> Iterator[str]:
    if isinstance(value, str):
        yield from (placed(problem, origin) for problem in _not_text([value], place))
    elif isinstance(value, dict):
        for key, item in value.items():
            if CONTROL_CHARACTER.search(str(key)):
                problem = f"A key of {place or 'the task'} holds a control character. Remove it."
                yield placed(problem, origin_of(value) or origin)
            elif key not in PLACES and (isinstance(item, (dict, list)) or CONTROL_CHARACTER.search(str(item))):
                yield from _illegal_characters(item, f"{place}.{key}" if place else str(key), origin_of(value, key) or origin)
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _illegal_characters(item, _item_place(place, index, item), origin)


def _item_place(place: str, index: int, item: Any) -> str:
    name = item.get("name") or item.get("upn") if isinstance(item, dict) else None
    return f"{place}[{index}: {name}]" if isinstance(name, str) and name.isprintable() and name.strip() else f"{place}[{index}]"


def _misshapen(spec: Mapping[str, Any], arguments: dict[str, Any], prefix: str, origin: str | None) -> Iterator[str]:
    """Problems that Ansible would hide by coercing, or report by quoting a value that may hold a password."""
    for key, value in arguments.items():
        option = key if key in spec else next((name for name in spec if key in spec[name].get("aliases", ())), key)
        place = f"{prefix}{key}"
        problems: Iterable[str] = ()
        if option not in spec:
            problems = [f"{place} is not an option.{alternatives(str(key), sorted(spec.keys() - PLACES.keys()))}"]
        elif option != key and option in arguments:
            problems = [f"{place} is another name for {option}. Give only one of them."]
        elif "options" in spec[option]:
            arguments[key] = _from_json(value)
            yield from _misshapen_records(spec[option], arguments[key], place, origin_of(arguments, key) or origin)
        elif spec[option]["type"] == "dict":
            arguments[key] = _as_mapping(value)
            problems = () if isinstance(arguments[key], dict) else [f"{place} needs a mapping."]
        else:
            problems = _misshapen_value(option, spec[option], value, place)
        for problem in problems:
            yield placed(problem, origin_of(arguments, key) or origin)


def _misshapen_value(option: str, rules: Mapping[str, Any], value: Any, place: str) -> Iterator[str]:
    if rules["type"] == "str":
        yield from _not_text([value], place)
        if option in _SELECTORS and isinstance(value, str) and not value.strip():
            yield f"{place} is blank, which selects nothing. Give a value."
    elif rules.get("elements") == "str" and not isinstance(value, str):
        yield from _not_text(value if isinstance(value, list) else [value], place)


def _as_mapping(value: Any) -> Any:
    """Unpacked here, not by the validator, so that the secrets in `Password=x` are known to the mask."""
    try:
        return plain(check_type_dict(value)) if isinstance(value, str) else value
    except (TypeError, ValueError):
        return value


def _from_json(value: Any) -> Any:
    try:
        return plain(json.loads(value)) if isinstance(value, str) else value
    except (ValueError, RecursionError):
        return value


def _not_text(values: Sequence[Any], place: str) -> Iterator[str]:
    try:
        for value in values:
            require_text(value)
    except InputError as error:
        yield f"{place} {error}"


def _misshapen_records(rules: Mapping[str, Any], value: Any, place: str, origin: str | None) -> Iterator[str]:
    if rules["type"] == "dict":
        records = {place: value}
    elif isinstance(value, list):
        records = {_item_place(place, index, item): item for index, item in enumerate(value)}
    else:
        yield placed(f"{place} needs a list of mappings.", origin)
        return
    for where, record in records.items():
        if not isinstance(record, dict):
            yield placed(f"{where} needs a mapping.", origin)
            continue
        yield from _misshapen(rules["options"], record, f"{where}.", origin)
        for choices in rules.get("required_one_of", ()):
            if not any(option in record for option in choices):
                yield placed(f"{where} needs {' or '.join(choices)}.", origin_of(record) or origin)
