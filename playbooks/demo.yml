---
# ansible-playbook cloudportal.cpsm.demo
# With -e tenant_src=acme.yml it rehearses a tenant file of your own. It only ever talks to the simulator.
- name: Onboard an example tenant on the simulator
  hosts: "{{ query('cloudportal.cpsm.play_hosts', cpsm_hosts | default('localhost')) }}"
  connection: local
  gather_facts: false
  vars:
    _tenant_strict_by_default: true
  tasks:
    - name: Take the example tenant, unless one is given
      ansible.builtin.include_vars: vars/demo_tenant.yml
      when: tenant_customer is not defined and tenant_src is not defined

    - name: Note what the rehearsal must stand in for
      ansible.builtin.set_fact:
        _demo_needs: "{{ dict(reseller=_described.tenant_customer.parent | default(''), passwords=_described.tenant_first_passwords | default('')) }}"
      vars:
        # What is wrong with the description is told by the plan below.
        _described: "{{ lookup('cloudportal.cpsm.tenant_description', errors='ignore') | default({}, true) }}"

    - name: Make a folder for the rehearsal's first passwords, which must not join the real ones
      ansible.builtin.tempfile:
        state: directory
      register: _demo_folder
      changed_when: false
      check_mode: false
      when: _demo_needs.passwords | string | length > 0

    - name: Start the simulator
      ansible.builtin.include_role:
        name: cloudportal.cpsm.sandbox

    - name: Plan it, apply the plan, and run again
      check_mode: false
      environment: "{{ sandbox_environment }}"
      module_defaults:
        group/cloudportal.cpsm.cpsm: "{{ sandbox_connection }}"
        cloudportal.cpsm.cpsm_tenant:
          first_passwords: "{{ _demo_folder.path ~ '/first-passwords.csv' if 'path' in _demo_folder else '' }}"
      block:
        - name: Give the simulator the tenant's reseller
          cloudportal.cpsm.cpsm_customer:
            name: "{{ _demo_needs.reseller }}"
            full_name: Rehearsal reseller
            contact_name: IT Desk
            contact_email: it@reseller.rehearsal.example
            primary_domain: reseller.rehearsal.example
          when: _demo_needs.reseller | string | trim | upper not in ['', 'CSP']

        - name: Let that reseller resell
          cloudportal.cpsm.cpsm_service:
            customer: "{{ _demo_needs.reseller }}"
            name: Reseller
          when: _demo_needs.reseller | string | trim | upper not in ['', 'CSP']

        - name: The plan shows what would change
          ansible.builtin.include_role:
            name: cloudportal.cpsm.tenant
            apply:
              check_mode: true
              diff: true

        - name: Note the plan's id
          ansible.builtin.set_fact:
            _demo_plan: "{{ tenant_result.plan_id }}"

        - name: The first run applies just that plan
          ansible.builtin.include_role:
            name: cloudportal.cpsm.tenant
          vars:
            tenant_expect_plan: "{{ _demo_plan }}"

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

        - name: Remove the rehearsal's first passwords
          ansible.builtin.file:
            path: "{{ _demo_folder.path }}"
            state: absent
          changed_when: false
          diff: false
          when: "'path' in _demo_folder"
