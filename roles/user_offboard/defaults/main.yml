---
user_offboard_mode: disable
