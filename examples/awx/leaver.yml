---
- name: Offboard a leaver
  ansible.builtin.import_playbook: cloudportal.cpsm.leaver
