---
# ansible-playbook cloudportal.cpsm.onboard -e @acme.yml --check --diff
- name: Bring the tenant in line
  hosts: "{{ cpsm_hosts | default('localhost') }}"
  connection: local
  gather_facts: false
  tasks:
    - name: Match inventory customers with their descriptions
      ansible.builtin.include_tasks: tasks/fleet.yml
      when: cpsm_name is defined

    - name: Apply the description
      ansible.builtin.import_role:
        name: cloudportal.cpsm.tenant

    - name: Publish the outcome
      ansible.builtin.set_stats:
        data:
          cpsm_onboard: "{{ {tenant_result.customer: tenant_result} }}"
