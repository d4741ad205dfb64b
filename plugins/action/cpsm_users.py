from __future__ import annotations

from ..module_utils.operations.users import OPERATION
from ..plugin_utils.action import CpsmAction


class ActionModule(CpsmAction):
    operation = OPERATION
    hides_vaulted = True
