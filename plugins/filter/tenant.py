# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The filters that the roles and playbooks use. Each is documented in the YAML file of its name."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, Callable

import yaml

from ..module_utils.edge.arguments import plain
from ..plugin_utils.preflight import misspelt_variables

_TEMPLATE = re.compile(r"\{[{%#]|^#jinja2:")
# PyYAML leaves these bare, but other YAML readers and people take them for numbers or flags.
_LOOKS_TYPED = re.compile(r"[-+.\d][\d._:eExo+-]*|[yYnN]")


class _Dumper(yaml.SafeDumper):
    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, indentless=False)

    def ignore_aliases(self, data: Any) -> bool:
        return True


def _represent_text(dumper: _Dumper, text: str) -> yaml.ScalarNode:
    if _TEMPLATE.search(text):
        return dumper.represent_scalar("!unsafe", text, style='"')
    quoted = _LOOKS_TYPED.fullmatch(text) or not text.isprintable()
    return dumper.represent_scalar("tag:yaml.org,2002:str", text, style='"' if quoted else None)


_Dumper.add_representer(str, _represent_text)


def tenant_yaml(tenant: Mapping[str, Any]) -> str:
    blocks = (
        yaml.dump({name: value}, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=1000)
        for name, value in plain(tenant).items()
    )
    return "---\n" + "\n".join(blocks)


def answered(answers: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in plain(answers).items() if value not in ([], {}) and str(value).strip()}


def answer_lines(answer: Any) -> list[Any]:
    answer = plain(answer)
    if isinstance(answer, str):
        return [line.strip() for line in re.split(r"[;\r\n]", answer) if line.strip()]
    return answer if isinstance(answer, list) else [] if answer is None else [answer]


def answer_services(answer: Any) -> list[Any]:
    def service(line: str) -> dict[str, Any]:
        name, _colon, plans = line.partition(":")
        return answered({"name": name.strip(), "user_plans": [plan.strip() for plan in plans.split(",") if plan.strip()]})

    return [service(item) if isinstance(item, str) else item for item in answer_lines(answer)]


class FilterModule:
    def filters(self) -> dict[str, Callable[..., Any]]:
        return {
            function.__name__: function for function in (tenant_yaml, misspelt_variables, answered, answer_lines, answer_services)
        }
