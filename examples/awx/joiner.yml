---
- name: Onboard a joiner
  ansible.builtin.import_playbook: cloudportal.cpsm.joiner
