---
# ansible-playbook cloudportal.cpsm.onboard -e tenant_src=acme.yml [-e record_dest=records/]
- name: Bring the tenant in line
  hosts: "{{ query('cloudportal.cpsm.play_hosts', cpsm_hosts | default('localhost')) }}"
  connection: local
  gather_facts: false
  strategy: linear
  module_defaults:
    group/cloudportal.cpsm.cpsm: "{{ lookup('cloudportal.cpsm.connection_options') }}"
  vars:
    _tenant_strict_by_default: true
    tenant_expect_customer: "{{ cpsm_name if cpsm_name is defined else hostvars[inventory_hostname].tenant_expect_customer | default(omit) }}"
  tasks:
    - name: Check the variables
      cloudportal.cpsm.playbook_stage: {playbook: onboard, stage: begin}
      run_once: true
      register: _cpsm_run

    - name: Pass over the customers without a description
      ansible.builtin.meta: end_host
      when: inventory_hostname not in _cpsm_run.hosts

    - name: Apply it, and record what happens
      block:
        - name: Apply the description
          ansible.builtin.import_role:
            name: cloudportal.cpsm.tenant
      rescue:
        - name: Show what became of each step
          cloudportal.cpsm.playbook_stage: {playbook: onboard, stage: fail}
          register: _cpsm_failure
      always:
        - name: Save the record, if record_dest is given
          cloudportal.cpsm.playbook_stage: {playbook: onboard, stage: end}
          run_once: true

    - name: Publish the outcome
      ansible.builtin.set_stats:
        data: "{{ ansible_play_hosts | map('extract', hostvars, 'tenant_result') | cloudportal.cpsm.published('cpsm_onboard') }}"
      run_once: true
