# GNU General Public License v3.0+ (see LICENSE or https://www.gnu.org/licenses/gpl-3.0.txt)
"""The filter that shapes what the playbooks publish. It is documented in the YAML file of its name."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any, Callable


def published(outcomes: Iterable[Mapping[str, Any]], name: str) -> dict[str, Any]:
    by_code = {
        str(outcome["customer"]): {key: outcome[key] for key in outcome if key not in ("plan", "diff")} for outcome in outcomes
    }
    return {name: by_code, **{re.sub(r"\W", "_", f"{name}_{code}", flags=re.ASCII): item for code, item in by_code.items()}}


class FilterModule:
    def filters(self) -> dict[str, Callable[..., Any]]:
        return {"published": published}
