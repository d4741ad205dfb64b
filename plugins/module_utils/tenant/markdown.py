"""Where release 1.1.0 had `plan_markdown`. It lives in rendering/."""

from __future__ import annotations

from ..rendering.markdown import plan_markdown

__all__ = ["plan_markdown"]
