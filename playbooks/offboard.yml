---
# ansible-playbook cloudportal.cpsm.offboard -e tenant_offboard_customer=ACME
- name: Offboard a tenant
  hosts: "{{ query('cloudportal.cpsm.play_hosts', cpsm_hosts | default('localhost')) }}"
  connection: local
  gather_facts: false
  strategy: linear
  module_defaults:
    group/cloudportal.cpsm.cpsm: "{{ lookup('cloudportal.cpsm.connection_options') }}"
  tasks:
    - name: Check the variables
      cloudportal.cpsm.playbook_stage: {playbook: offboard, stage: begin}
      run_once: true
      register: _cpsm_run

    - name: Offboard it, and record what happens
      block:
        - name: Offboard it
          ansible.builtin.import_role:
            name: cloudportal.cpsm.tenant_offboard
      rescue:
        - name: Show what became of each step
          cloudportal.cpsm.playbook_stage: {playbook: offboard, stage: fail}
          register: _cpsm_failure
      always:
        # AWX discards a job's files, but keeps what it publishes.
        - name: Publish the export
          ansible.builtin.set_stats:
            data:
              cpsm_offboard_export: "{{ {_tenant_offboard_given.customer: _tenant_offboard_export.tenant | cloudportal.cpsm.tenant_yaml} }}"
          when: _tenant_offboard_export.tenant is defined

        - name: Save the record, if record_dest is given
          cloudportal.cpsm.playbook_stage: {playbook: offboard, stage: end}
          run_once: true

    - name: Publish the outcome
      ansible.builtin.set_stats:
        data:
          cpsm_offboard: "{{ {tenant_offboard_result.customer: tenant_offboard_result} }}"
