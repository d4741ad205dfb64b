---
# ansible-playbook -i tenants.cpsm.yml cloudportal.cpsm.fleet_adopt
- name: Write the server's changes into every tenant file
  hosts: "{{ query('cloudportal.cpsm.play_hosts', cpsm_hosts | default('cpsm_*')) }}"
  connection: local
  gather_facts: false
  strategy: linear
  module_defaults:
    group/cloudportal.cpsm.cpsm: "{{ lookup('cloudportal.cpsm.connection_options', ca_path='') }}"
  tasks:
    - name: Adopt
      cloudportal.cpsm.cpsm_adopt:
        src: "{{ fleet_dir | default('tenants', true) }}"
        hosts: "{{ ansible_play_hosts }}"
      register: _adopt_fleet
      run_once: true
      changed_when: false

    - name: Publish the outcome
      ansible.builtin.set_stats:
        data: "{{ _adopt_fleet.tenants.values() | cloudportal.cpsm.published('cpsm_adopt') }}"
      run_once: true

    - name: The outcome for each tenant
      cloudportal.cpsm.fleet_outcome:
        registered: _adopt_fleet
