---
- name: Check the variables' names
  ansible.builtin.fail:
    msg: "{{ _user_onboard_misspelt | join(' ') }}"
  vars:
    _user_onboard_misspelt: "{{ query('ansible.builtin.varnames', '^user_onboard_') | cloudportal.cpsm.misspelt_variables(role_path) }}"
  when: _user_onboard_misspelt | length > 0

- name: Account, services and groups
  cloudportal.cpsm.cpsm_joiner:
    customer: "{{ _user_onboard_given.customer }}"
    user: >-
      {{ dict(name=_user_onboard_given.name, upn=_user_onboard_given.upn, first_name=_user_onboard_given.first_name,
              last_name=_user_onboard_given.last_name, full_name=_user_onboard_given.full_name, department=_user_onboard_given.department,
              phone=_user_onboard_given.phone, password=_user_onboard_given.password,
              services=_user_onboard_given.services | cloudportal.cpsm.answer_services)
         | cloudportal.cpsm.answered | combine(_user_onboard_given.options | default({}, true)) }}
    groups: "{{ _user_onboard_given.groups | cloudportal.cpsm.answer_lines }}"
    update: "{{ user_onboard_update | default(false, true) }}"
    strict: "{{ user_onboard_strict | default(_user_onboard_strict_by_default) }}"
    first_passwords: "{{ _user_onboard_given.first_passwords }}"
    tenant_file: "{{ _user_onboard_given.tenant_file | default(omit, true) }}"
  register: _user_onboard_outcome

- name: Note the outcome
  ansible.builtin.set_fact:
    user_onboard_result:
      customer: "{{ _user_onboard_given.customer }}"
      user: "{{ _user_onboard_outcome.user }}"
      changed: "{{ _user_onboard_outcome.changed }}"
      approval_pending: "{{ _user_onboard_outcome.approval_pending }}"

- name: Say what became of the tenant file
  ansible.builtin.debug:
    msg: "{{ _user_onboard_outcome.tenant_file.msg }}"
  when: _user_onboard_outcome.tenant_file is defined
