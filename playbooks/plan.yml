---
# ansible-playbook cloudportal.cpsm.plan -e tenant_src=acme.yml [-e plan_dest=plan.md]
- name: Plan the tenant, and write nothing to CPSM
  hosts: "{{ query('cloudportal.cpsm.play_hosts', cpsm_hosts | default('localhost')) }}"
  connection: local
  gather_facts: false
  strategy: linear
  module_defaults:
    group/cloudportal.cpsm.cpsm: "{{ lookup('cloudportal.cpsm.connection_options') }}"
  vars:
    _tenant_strict_by_default: true
    tenant_expect_customer: "{{ cpsm_name if cpsm_name is defined else hostvars[inventory_hostname].tenant_expect_customer | default(omit) }}"
  # Three tasks and no role, because each task prints three lines that are not the plan.
  tasks:
    - name: Check the variables
      cloudportal.cpsm.playbook_stage: {playbook: plan, stage: begin}
      run_once: true
      register: _cpsm_run

    - name: Compare the tenant with its description
      cloudportal.cpsm.cpsm_tenant:
      check_mode: true
      vars:
        _tenant_hides_diff: true
      when: inventory_hostname in _cpsm_run.hosts
      register: tenant_result

    - name: The plan
      cloudportal.cpsm.playbook_stage: {playbook: plan, stage: end}
      run_once: true
