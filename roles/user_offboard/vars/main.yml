---
_user_offboard_given: >-
  {{ dict(customer=user_offboard_customer, user=user_offboard_user, successor=user_offboard_successor, services=user_offboard_services,
          tenant_file=user_offboard_tenant_file)
     | cloudportal.cpsm.as_typed('user_offboard_', required=['customer', 'user']) }}
_user_offboard_mode: "{{ user_offboard_mode | default('disable', true) }}"
