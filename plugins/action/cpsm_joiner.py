from __future__ import annotations

from ..module_utils.operations.joiner import OPERATION
from ..plugin_utils.adopt import staff
from ..plugin_utils.adopt.action import StaffAction


class ActionModule(StaffAction):
    operation = OPERATION
    with_file = staff.join
    hides_vaulted = True
