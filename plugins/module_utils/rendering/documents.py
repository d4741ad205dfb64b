"""Plans as the text of a file, in the format that its name asks for."""

from __future__ import annotations

import json
from typing import Any

from ..api.errors import InputError
from .markdown import plan_markdown

MARKDOWN, JSON = ".md", ".json"


def format_of(path: str) -> str | None:
    return next((ending for ending in (MARKDOWN, JSON) if path.lower().endswith(ending)), None)


def plan_document(results: Any, path: str) -> str:
    """Of one result of cpsm_tenant, or of a list of them."""
    several = isinstance(results, list)
    if format_of(path) == MARKDOWN:
        return "\n".join(map(plan_markdown, results if several else [results]))
    if format_of(path) == JSON:
        return json_text({result["customer"]: result for result in results} if several else results)
    raise InputError(f"A plan is saved as Markdown or JSON, so '{path}' must end in .md or .json.")


def json_text(data: Any) -> str:
    return json.dumps(data, ensure_ascii=False, indent=2) + "\n"
