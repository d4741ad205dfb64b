---
_tenant_offboard_mode: "{{ tenant_offboard_mode | default('disable', true) }}"
_tenant_offboard_state: "{{ {'disable': 'present', 'deprovision': 'deprovisioned', 'delete': 'absent'}[_tenant_offboard_mode] }}"
