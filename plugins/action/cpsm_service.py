from __future__ import annotations

from ..module_utils.single import SERVICE as OPERATION
from ..plugin_utils.action import CpsmAction


class ActionModule(CpsmAction):
    operation = OPERATION
