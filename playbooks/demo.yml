---
# ansible-playbook cloudportal.cpsm.demo
# With -e @acme.yml it rehearses a tenant file of your own. It only ever talks to the simulator.
- name: Onboard an example tenant on the simulator
  hosts: "{{ cpsm_hosts | default('localhost') }}"
  connection: local
  gather_facts: false
  diff: true
  tasks:
    - name: Take the example tenant, unless one is given
      ansible.builtin.include_vars: vars/demo_tenant.yml
      when: tenant_customer is not defined

    - name: Start the simulator
      ansible.builtin.include_role:
        name: cloudportal.cpsm.sandbox

    - name: Onboard it twice
      check_mode: false
      environment: "{{ sandbox_environment }}"
      module_defaults:
        group/cloudportal.cpsm.cpsm: "{{ sandbox_connection }}"
      block:
        - name: The first run creates the tenant
          ansible.builtin.include_role:
            name: cloudportal.cpsm.tenant

        - name: The second run finds it as described
          ansible.builtin.include_role:
            name: cloudportal.cpsm.tenant

        - name: Check that the second run changed nothing
          ansible.builtin.assert:
            that: not tenant_result.changed | bool
            success_msg: The second run changed nothing.
      always:
        - name: Stop the simulator
          ansible.builtin.include_role:
            name: cloudportal.cpsm.sandbox
          vars:
            sandbox_state: stopped
