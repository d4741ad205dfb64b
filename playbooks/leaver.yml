---
# ansible-playbook cloudportal.cpsm.leaver -e user_offboard_customer=ACME -e user_offboard_user=kim
- name: Offboard a leaver
  hosts: "{{ query('cloudportal.cpsm.play_hosts', cpsm_hosts | default('localhost')) }}"
  connection: local
  gather_facts: false
  strategy: linear
  module_defaults:
    group/cloudportal.cpsm.cpsm: "{{ lookup('cloudportal.cpsm.connection_options') }}"
  tasks:
    - name: Check the variables
      cloudportal.cpsm.playbook_stage: {playbook: leaver, stage: begin}
      run_once: true
      register: _cpsm_run

    - name: Offboard the leaver, and record what happens
      block:
        - name: Close the account
          ansible.builtin.import_role:
            name: cloudportal.cpsm.user_offboard
      rescue:
        - name: Show what became of each step
          cloudportal.cpsm.playbook_stage: {playbook: leaver, stage: fail}
          register: _cpsm_failure
      always:
        - name: Save the record, if record_dest is given
          cloudportal.cpsm.playbook_stage: {playbook: leaver, stage: end}
          run_once: true

    - name: Publish the outcome
      ansible.builtin.set_stats:
        data:
          cpsm_leaver: "{{ {user_offboard_result.customer: user_offboard_result} }}"
