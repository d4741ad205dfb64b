# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The filter with which the playbook `drift` judges a result. It is documented in the YAML file of its name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Callable

from ansible.errors import AnsibleFilterError
from ansible.module_utils.parsing.convert_bool import boolean

from ..module_utils.api.errors import InputError, listing
from ..module_utils.edge.arguments import plain
from ..module_utils.tenant.patterns import Patterns
from ..plugin_utils.variables import misspelt_variables

_VARIABLES = ["drift_strict", "drift_ignore"]
_MOST_LINES = 50  # for each kind
_MOST_ITEMS = 5  # of one field


def drift_verdict(result: Mapping[str, Any], strict: Any = False, ignore: Any = (), names: Iterable[str] = ()) -> dict[str, Any]:
    result, code = plain(result), str(result["customer"])
    try:
        patterns = Patterns(plain(ignore), "drift_ignore", code)
    except InputError as error:
        raise AnsibleFilterError(str(error)) from None
    if problems := misspelt_variables(names, _VARIABLES):
        raise AnsibleFilterError(" ".join(problems))
    try:
        is_strict = boolean(plain(strict) or False)
    except TypeError:
        raise AnsibleFilterError(f"drift_strict is '{strict}'. Give true or false.") from None

    def is_ignored(kind: str, name: str) -> bool:
        return any(pattern.fits(kind, name) for pattern in patterns)

    found = result["unmanaged"]
    unmanaged = {kind: kept for kind in found if (kept := [name for name in found[kind] if not is_ignored(kind, name)])}
    ignored = sum(map(len, found.values())) - sum(map(len, unmanaged.values()))
    causes = {
        "see the diffs above": result["changed"],
        "a change awaits approval": result["approval_pending"],
        f"disabled or deprovisioned on the server: {listing(result['left_off'])}": result["left_off"],
        "it has things that are not described": is_strict and unmanaged,
    }
    why = "; ".join(cause for cause, applies in causes.items() if applies)
    lines = [f"{code} differs from its description: {why}. Nothing was written." if why else f"{code} is as described."]
    lines += _undescribed(unmanaged, set(result.get("unmanaged_defaults") or ()))
    if ignored:
        lines.append(f"Accepted by drift_ignore: {ignored}.")
    if result.get("unknown"):
        lines.append(f"Could not be read, and so was not compared: {listing(result['unknown'])}.")
    return {"differs": bool(why), "unmanaged": unmanaged, "lines": lines}


def _undescribed(unmanaged: Mapping[str, list[str]], defaults: set[str]) -> Iterator[str]:
    """Each that a person put there, and one line for all that CPSM fills in."""
    others = {kind: [name for name in names if f"{kind}:{name}" not in defaults] for kind, names in unmanaged.items()}
    count = sum(map(len, others.values()))
    if count:
        yield f"On the server but not described ({count}). Describe them with the playbook adopt, or list them in tenant_keep:"
        yield from (f"  {line}" for kind, some in others.items() for line in _lines(kind, some))
    if rest := sum(map(len, unmanaged.values())) - count:
        yield (
            f"{rest} values that are not described are of kinds that CPSM fills in by itself, such as roles, names, plans and "
            "settings. tenant_result.unmanaged_defaults lists them. With tenant_prune they are no drift, even under drift_strict."
        )


def _lines(kind: str, names: list[str]) -> Iterator[str]:
    """One for each, as drift_ignore takes it. The items of a long list share a line."""
    siblings: dict[str, list[str]] = {}
    for name in names:
        parent = name.rpartition("/")[0]
        siblings.setdefault(parent if kind.endswith("_field") else name, []).append(name)
    lines = []
    for parent, some in siblings.items():
        ends = [name.rpartition("/")[2] for name in some]
        lines += [f"{parent}/* ({listing(ends)})"] if len(some) > _MOST_ITEMS else some
    yield from (f"{kind}:{line}" for line in lines[:_MOST_LINES])
    if len(lines) > _MOST_LINES:
        yield f"{kind}: and {len(lines) - _MOST_LINES} more, which tenant_result.unmanaged lists"


class FilterModule:
    def filters(self) -> dict[str, Callable[..., Any]]:
        return {"drift_verdict": drift_verdict}
