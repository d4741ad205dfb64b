---
# ansible-playbook cloudportal.cpsm.adopt -e tenant_src=acme.yml --diff
- name: Write the server's changes into the tenant file
  hosts: "{{ query('cloudportal.cpsm.play_hosts', cpsm_hosts | default('localhost')) }}"
  connection: local
  gather_facts: false
  strategy: linear
  module_defaults:
    group/cloudportal.cpsm.cpsm: "{{ lookup('cloudportal.cpsm.connection_options') }}"
  tasks:
    - name: Check the variables
      ansible.builtin.assert:
        that: tenant_src | default('', true) | length > 0
        fail_msg: Give the file that is to be edited, as in -e tenant_src=acme.yml. For a folder of them, use fleet_adopt.
        quiet: true

    - name: Try the login
      ansible.builtin.import_tasks: tasks/login.yml

    - name: Adopt, and publish the outcome even if something is left
      block:
        - name: Adopt
          cloudportal.cpsm.cpsm_adopt:
            src: "{{ tenant_src }}"
            only: "{{ adopt_only | default(omit) }}"
          register: _adopt

        - name: Summary
          ansible.builtin.debug:
            msg: "{{ _adopt.msg }}"
      always:
        - name: Publish the outcome
          ansible.builtin.set_stats:
            data: "{{ [_adopt] | cloudportal.cpsm.published('cpsm_adopt') }}"
          when: _adopt.customer is defined
