---
- name: Offboard a tenant
  ansible.builtin.import_playbook: cloudportal.cpsm.offboard
