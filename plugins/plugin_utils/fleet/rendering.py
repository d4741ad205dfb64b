"""A fleet's overview as lines for a terminal, and as Markdown for a pull request."""

from __future__ import annotations

import textwrap

from ...module_utils.rendering import markdown, terminal
from ...module_utils.rendering.wording import Style
from .overview import Overview, Row, Shared

_WIDTH = 120


def overview_lines(overview: Overview) -> list[str]:
    lines = [overview.total]
    width = max((len(terminal.quote(row.code)) for row in overview.rows), default=0)
    lines += [f"  {terminal.quote(row.code):<{width}}  {row.summary}" for row in overview.rows]
    for shared in overview.shared:
        lines += ["", *textwrap.wrap(f"{_whose(shared, overview, terminal.STYLE)}:", _WIDTH), *terminal.step_lines(shared.steps)]
    for row in overview.rows:
        if row.own_steps:
            lines += ["", *terminal.plan_lines(row.result, row.own_steps)]
    return lines


def overview_markdown(overview: Overview) -> str:
    """Of a plan. Pipelines read the lines that begin with `Plan id:`."""
    blocks = [f"# {overview.total}\n"]
    if overview.rows:
        blocks.append("| Tenant | Changes |\n| --- | --- |\n" + "".join(map(_table_row, overview.rows)))
    for shared in overview.shared:
        opening = [f"## The same in {len(shared.codes)} tenants", f"{_whose(shared, overview, markdown.STYLE)}."]
        sections = {
            "Destroys data": markdown.step_items(step for step in shared.steps if step["destroys"]),
            "Changes": markdown.step_items(step for step in shared.steps if not step["destroys"]),
        }
        blocks.append(markdown.document(opening, sections))
    described = [row for row in overview.rows if row.own_steps]
    blocks += [markdown.plan_markdown(row.result, row.own_steps) for row in described]
    if warnings := _other_warnings(overview, {row.code for row in described}):
        blocks.append(markdown.document(["## Warnings" + (" for other tenants" if described else ""), "\n".join(warnings)], {}))
    shown = {row.result["plan_id"] for row in described}
    if ids := [f"Plan id: {markdown.code(plan_id)}" for plan_id in overview.plan_ids if plan_id not in shown]:
        blocks.append("<details><summary>Plan ids for the apply</summary>\n\n" + "\n".join(ids) + "\n\n</details>\n")
    return "\n".join(blocks)


def _table_row(row: Row) -> str:
    name = markdown.code(row.code).replace("|", "\\|")  # a bar ends the cell even inside a code span
    return f"| {name} | {f'**{row.summary}**' if row.loses_data else row.summary} |\n"


def _whose(shared: Shared, overview: Overview, style: Style) -> str:
    if len(shared.codes) == len(overview.rows):
        return f"In each of the {len(shared.codes)} tenants above"
    return f"In each of {style.listing(shared.codes)}"


def _other_warnings(overview: Overview, described: set[str]) -> list[str]:
    """Those of the tenants that have no section of their own, each once."""
    codes: dict[str, list[str]] = {}
    for code, result in overview.results.items():
        if code not in described:
            for warning in result.get("plan_warnings") or ():
                codes.setdefault(warning, []).append(code)
    return [f"- {markdown.STYLE.listing(some)}: {markdown.code(warning)}" for warning, some in codes.items()]
