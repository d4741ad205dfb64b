---
# ansible-playbook cloudportal.cpsm.leaver -e user_offboard_customer=ACME -e user_offboard_user=kim
- name: Offboard a leaver
  hosts: "{{ cpsm_hosts | default('localhost') }}"
  connection: local
  gather_facts: false
  tasks:
    - name: Close the account
      ansible.builtin.import_role:
        name: cloudportal.cpsm.user_offboard

    - name: Publish the outcome
      ansible.builtin.set_stats:
        data:
          cpsm_leaver: "{{ {user_offboard_customer: user_offboard_result} }}"
