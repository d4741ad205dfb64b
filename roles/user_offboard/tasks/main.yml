---
- name: Check the variables' names
  ansible.builtin.fail:
    msg: "{{ _user_offboard_misspelt | join(' ') }}"
  vars:
    _user_offboard_misspelt: "{{ query('ansible.builtin.varnames', '^user_offboard_') | cloudportal.cpsm.misspelt_variables(role_path) }}"
  when: _user_offboard_misspelt | length > 0

- name: Lock the leaver out, and tidy up
  cloudportal.cpsm.cpsm_leaver:
    customer: "{{ _user_offboard_given.customer }}"
    user: "{{ _user_offboard_given.user }}"
    mode: "{{ _user_offboard_mode }}"
    successor: "{{ _user_offboard_given.successor }}"
    services: "{{ _user_offboard_given.services | cloudportal.cpsm.answer_services }}"
    tenant_file: "{{ _user_offboard_given.tenant_file | default(omit, true) }}"
  register: _user_offboard_outcome

- name: Note the outcome
  ansible.builtin.set_fact:
    user_offboard_result:
      customer: "{{ _user_offboard_given.customer }}"
      user: "{{ _user_offboard_given.user }}"
      mode: "{{ _user_offboard_mode }}"
      groups: "{{ _user_offboard_outcome.groups }}"
      changed: "{{ _user_offboard_outcome.changed }}"
      approval_pending: "{{ _user_offboard_outcome.approval_pending }}"
      locked_out: "{{ _user_offboard_outcome.locked_out }}"
      handed_over: "{{ _user_offboard_outcome.handed_over }}"
      advice: "{{ _user_offboard_outcome.advice }}"

- name: Say what to change in the tenant file
  ansible.builtin.debug:
    msg: "{{ _user_offboard_outcome.msg }} {{ _user_offboard_outcome.advice }}"
