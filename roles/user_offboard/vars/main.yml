---
_user_offboard_mode: "{{ user_offboard_mode | default('disable', true) }}"
_user_offboard_goals:
  disable: {enabled: false}
  deprovision: {state: deprovisioned}
  delete: {state: absent}
_user_offboard_options: >-
  {{ {'customer': user_offboard_customer, 'upn' if '@' in user_offboard_user | string else 'name': user_offboard_user, 'create': false}
     | combine(_user_offboard_goals[_user_offboard_mode]) }}
