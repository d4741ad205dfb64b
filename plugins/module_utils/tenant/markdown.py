from ..rendering.markdown import plan_markdown
from ..rendering.wording import summary_line

__all__ = ["plan_markdown", "summary_line"]
