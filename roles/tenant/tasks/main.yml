---
# Each entity reaches its module whole, through module_defaults: that keeps its types and lets the module refuse
# unknown keys. The JSON round trip turns YAML dates into text, which ansible-core before 2.19 needs.
# The loops run over places, because Ansible prints loop items, and those may hold secrets.
- name: Check the description
  ansible.builtin.set_fact:
    _tenant_problems: >-
      {{ query('ansible.builtin.varnames', '^tenants?_(?!offboard_)') | cloudportal.cpsm.misspelt_variables(role_path)
         + query('cloudportal.cpsm.tenant_problems',
                 dict(tenant_customer=tenant_customer, tenant_services=tenant_services, tenant_users=tenant_users,
                      tenant_users_file=tenant_users_file, tenant_users_file_options=tenant_users_file_options,
                      tenant_contacts=tenant_contacts, tenant_distribution_groups=tenant_distribution_groups,
                      tenant_approval_providers=tenant_approval_providers)) }}

- name: Stop if the description is faulty
  ansible.builtin.fail:
    msg: "{{ (['Nothing was changed.'] + _tenant_problems) | join(' ') }}"
  when: _tenant_problems | length > 0

# The export of a deprovisioned tenant says so. But deprovisioning one is for tenant_offboard, with its safeguards.
- name: Check that a deprovisioned tenant is so already
  cloudportal.cpsm.cpsm_customer:
    name: "{{ tenant_customer.name | default('') }}"
    state: deprovisioned
  check_mode: true
  when: not _tenant_stays | bool
  register: _tenant_deprovisioning

- name: Stop if it is not
  ansible.builtin.fail:
    msg: This role deprovisions no tenant. Use tenant_offboard, which saves an export first.
  when: _tenant_deprovisioning.diff.after.state is defined

- name: Customer # noqa: args[module]
  cloudportal.cpsm.cpsm_customer:
  module_defaults:
    cloudportal.cpsm.cpsm_customer: "{{ tenant_customer | to_json | from_json }}"
  register: _tenant_customer

- name: Services # noqa: args[module]
  cloudportal.cpsm.cpsm_service:
    customer: "{{ _tenant_code }}"
  module_defaults:
    cloudportal.cpsm.cpsm_service: "{{ tenant_services[_tenant_place] | to_json | from_json }}"
  loop: "{{ _tenant_service_places | reject('in', _tenant_leaving_places) | list }}"
  loop_control:
    loop_var: _tenant_place
    label: "{{ tenant_services[_tenant_place].name | default('') }}"
  when: _tenant_stays | bool
  register: _tenant_services

- name: Users
  cloudportal.cpsm.cpsm_users:
    customer: "{{ _tenant_code }}"
    users: >-
      {{ tenant_users | default([], true) | to_json | from_json
         + (query('cloudportal.cpsm.roster', tenant_users_file, **tenant_users_file_options) if tenant_users_file else []) }}
    unlisted: "{{ tenant_unlisted_users }}"
    protect: "{{ tenant_protected_users }}"
    max_removals: "{{ tenant_max_removals }}"
  when: _tenant_stays | bool
  register: _tenant_users

- name: Contacts # noqa: args[module]
  cloudportal.cpsm.cpsm_contact:
    customer: "{{ _tenant_code }}"
  module_defaults:
    cloudportal.cpsm.cpsm_contact: "{{ tenant_contacts[_tenant_place] | to_json | from_json }}"
  loop: "{{ range(tenant_contacts | default([], true) | length) | list }}"
  loop_control:
    loop_var: _tenant_place
    label: "{{ tenant_contacts[_tenant_place].name | default('') }}"
  when: _tenant_stays | bool
  register: _tenant_contacts

# Groups may contain each other in any order, so all must exist before any gets its members.
- name: Distribution groups, without their members # noqa: args[module]
  cloudportal.cpsm.cpsm_distribution_group:
    customer: "{{ _tenant_code }}"
  module_defaults:
    cloudportal.cpsm.cpsm_distribution_group: >-
      {{ tenant_distribution_groups[_tenant_place] | to_json | from_json | dict2items
         | rejectattr('key', 'in', ['members', 'send_as', 'accept_from', 'reject_from']) | items2dict }}
  loop: "{{ range(tenant_distribution_groups | default([], true) | length) | list }}"
  loop_control:
    loop_var: _tenant_place
    label: "{{ tenant_distribution_groups[_tenant_place].name | default('') }}"
  when: _tenant_stays | bool and tenant_distribution_groups | length > 1 and not ansible_check_mode
  register: _tenant_bare_groups

- name: Distribution groups # noqa: args[module]
  cloudportal.cpsm.cpsm_distribution_group:
    customer: "{{ _tenant_code }}"
  module_defaults:
    cloudportal.cpsm.cpsm_distribution_group: "{{ tenant_distribution_groups[_tenant_place] | to_json | from_json }}"
  loop: "{{ range(tenant_distribution_groups | default([], true) | length) | list }}"
  loop_control:
    loop_var: _tenant_place
    label: "{{ tenant_distribution_groups[_tenant_place].name | default('') }}"
  when: _tenant_stays | bool
  register: _tenant_groups

# After the users, who may have had to give these up first.
- name: Services that are to go # noqa: args[module]
  cloudportal.cpsm.cpsm_service:
    customer: "{{ _tenant_code }}"
  module_defaults:
    cloudportal.cpsm.cpsm_service: "{{ tenant_services[_tenant_place] | to_json | from_json }}"
  loop: "{{ _tenant_leaving_places }}"
  loop_control:
    loop_var: _tenant_place
    label: "{{ tenant_services[_tenant_place].name | default('') }}"
  when: _tenant_stays | bool
  register: _tenant_removed_services

# Last, or they would hold up the rest.
- name: Approval providers # noqa: args[module]
  cloudportal.cpsm.cpsm_approval_provider:
    customer: "{{ _tenant_code }}"
  module_defaults:
    cloudportal.cpsm.cpsm_approval_provider: "{{ tenant_approval_providers[_tenant_place] | to_json | from_json }}"
  loop: "{{ range(tenant_approval_providers | default([], true) | length) | list }}"
  loop_control:
    loop_var: _tenant_place
    label: "{{ tenant_approval_providers[_tenant_place].name | default('') }}"
  when: _tenant_stays | bool
  register: _tenant_providers

- name: Note the outcome
  ansible.builtin.set_fact:
    tenant_result:
      customer: "{{ _tenant_code }}"
      changed: "{{ _tenant_users is changed or _tenant_outcomes | select('changed') | list | length > 0 }}"
      approval_pending: >-
        {{ _tenant_users.approval_pending | default(false)
           or _tenant_outcomes | map(attribute='approval_pending', default=false) | select | list | length > 0 }}
      created: "{{ _tenant_users.created | default([]) }}"
      updated: "{{ _tenant_users.updated | default([]) }}"
      removed: "{{ _tenant_users.removed | default([]) }}"
      unlisted: "{{ _tenant_users.unlisted | default([]) }}"
  vars:
    _tenant_outcomes: >-
      {{ [_tenant_customer]
         + [_tenant_services, _tenant_contacts, _tenant_bare_groups, _tenant_groups, _tenant_removed_services, _tenant_providers]
           | map(attribute='results', default=[]) | flatten(1) }}
