---
# The job's copy of the project is thrown away, so switch on Show changes and read the edits in the output.
- name: Show what was changed on the server as edits to the files
  ansible.builtin.import_playbook: cloudportal.cpsm.fleet_adopt
