---
# ansible-playbook cloudportal.cpsm.joiner -e user_onboard_customer=ACME -e user_onboard_name=kim
- name: Onboard a joiner
  hosts: "{{ query('cloudportal.cpsm.play_hosts', cpsm_hosts | default('localhost')) }}"
  connection: local
  gather_facts: false
  strategy: linear
  module_defaults:
    group/cloudportal.cpsm.cpsm: "{{ lookup('cloudportal.cpsm.connection_options') }}"
  vars:
    _user_onboard_strict_by_default: true
  tasks:
    - name: Check the variables
      cloudportal.cpsm.playbook_stage: {playbook: joiner, stage: begin}
      run_once: true
      register: _cpsm_run

    - name: Onboard the joiner, and record what happens
      block:
        - name: Create the account
          ansible.builtin.import_role:
            name: cloudportal.cpsm.user_onboard
      rescue:
        - name: Show what became of each step
          cloudportal.cpsm.playbook_stage: {playbook: joiner, stage: fail}
          register: _cpsm_failure
      always:
        - name: Save the record, if record_dest is given
          cloudportal.cpsm.playbook_stage: {playbook: joiner, stage: end}
          run_once: true

    - name: Publish the outcome
      ansible.builtin.set_stats:
        data:
          cpsm_joiner: "{{ {user_onboard_result.customer: user_onboard_result} }}"
