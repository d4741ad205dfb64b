---
# ansible-playbook cloudportal.cpsm.drift -e tenant_src=acme.yml
# -e @acme.yml works too, but then Ansible reads the file, and a key that is given twice cannot be seen.
- name: Compare the tenant with its description
  hosts: "{{ query('cloudportal.cpsm.play_hosts', cpsm_hosts | default('localhost')) }}"
  connection: local
  gather_facts: false
  strategy: linear
  module_defaults:
    group/cloudportal.cpsm.cpsm: "{{ lookup('cloudportal.cpsm.connection_options') }}"
  check_mode: true
  diff: true
  vars:
    _tenant_strict_by_default: true
    tenant_expect_customer: "{{ cpsm_name if cpsm_name is defined else hostvars[inventory_hostname].tenant_expect_customer | default(omit) }}"
    tenant_unmanaged_fields: true
  tasks:
    - name: Check the variables
      cloudportal.cpsm.playbook_stage: {playbook: drift, stage: begin}
      run_once: true
      register: _cpsm_run

    - name: Pass over the customers without a description
      ansible.builtin.meta: end_host
      when: inventory_hostname not in _cpsm_run.hosts

    - name: Predict what applying it would change
      ansible.builtin.import_role:
        name: cloudportal.cpsm.tenant

    - name: Publish the outcome
      ansible.builtin.set_stats:
        data: "{{ ansible_play_hosts | map('extract', hostvars, 'tenant_result') | cloudportal.cpsm.published('cpsm_drift') }}"
      run_once: true

    - name: Judge the outcome
      ansible.builtin.import_tasks: tasks/judge_drift.yml
