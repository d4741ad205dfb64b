---
tenant_offboard_mode: disable
tenant_offboard_confirm: ""
tenant_offboard_export_dir: .
