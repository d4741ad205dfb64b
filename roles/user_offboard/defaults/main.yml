---
user_offboard_mode: disable
user_offboard_successor: ""
user_offboard_services: []
user_offboard_tenant_file: ""
