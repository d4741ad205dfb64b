---
# ansible-playbook -i tenants.cpsm.yml cloudportal.cpsm.fleet_drift
- name: Compare every tenant with its file
  hosts: "{{ query('cloudportal.cpsm.play_hosts', cpsm_hosts | default('cpsm_*')) }}"
  connection: local
  gather_facts: false
  strategy: linear
  module_defaults:
    # Without ca_path='', the first host's cpsm_ca_path would count for all.
    group/cloudportal.cpsm.cpsm: "{{ lookup('cloudportal.cpsm.connection_options', ca_path='') }}"
  vars:
    _fleet_mode: drift
  tasks:
    - name: Run the fleet
      ansible.builtin.import_tasks: tasks/run_fleet.yml
