---
# ansible-playbook cloudportal.cpsm.export -e export_customer=ACME -e export_dest=acme.yml
- name: Export a tenant
  hosts: "{{ query('cloudportal.cpsm.play_hosts', cpsm_hosts | default('localhost')) }}"
  connection: local
  gather_facts: false
  strategy: linear
  module_defaults:
    group/cloudportal.cpsm.cpsm: "{{ lookup('cloudportal.cpsm.connection_options') }}"
  vars:
    _export_code: "{{ _export_given.customer | default(cpsm_name | default(''), true) }}"
    _export_given: "{{ dict(customer=export_customer | default('')) | cloudportal.cpsm.as_typed('export_') }}"
    _export_dest: "{{ export_dest | default('.', true) | expanduser }}"
    _export_to_folder: "{{ _export_dest.endswith('/') or _export_dest is directory or ansible_play_hosts_all | length > 1 }}"
    _export_path: "{{ _export_dest | realpath }}{{ '/' ~ _export_code ~ '.yml' if _export_to_folder | bool else '' }}"
  tasks:
    - name: Check the variables
      ansible.builtin.assert:
        that: _export_code | string | length > 0
        fail_msg: Give the customer's short code, as in -e export_customer=ACME.
        quiet: true

    - name: Try the login
      ansible.builtin.import_tasks: tasks/login.yml

    - name: Note the safeguards of the file that it replaces
      ansible.builtin.set_fact:
        _export_policy: "{{ lookup('cloudportal.cpsm.tenant_policy', _export_path) }}"

    - name: Read the tenant
      cloudportal.cpsm.cpsm_tenant_info:
        customer: "{{ _export_code }}"
        secret_properties: "{{ [tenant_secret_properties | default([]), _export_policy.kept.tenant_secret_properties | default([])] | flatten }}"
      register: _export

    - name: Make the folder
      ansible.builtin.file:
        path: "{{ _export_path | dirname }}"
        state: directory
        mode: "0700"
      delegate_to: localhost
      when: _export_path | dirname is not directory

    - name: Write the tenant file
      ansible.builtin.copy:
        content: "{{ _export.tenant | cloudportal.cpsm.tenant_yaml(policy=_export_policy) }}"
        dest: "{{ _export_path }}"
        mode: "0600"
        backup: true # it may replace a file that somebody wrote by hand
      delegate_to: localhost

    - name: Say where it is
      ansible.builtin.debug:
        msg: "{{ _export_code }} is described in {{ _export_path }}"

    - name: Name the secrets that it lacks
      ansible.builtin.debug:
        msg: "A rebuild needs these secrets, which are not in the file: {{ _export.secrets_left_out | join(', ') }}"
      when: _export.secrets_left_out | length > 0

    - name: Publish the outcome
      ansible.builtin.set_stats:
        data: "{{ [{'customer': _export_code, 'file': _export_path}] | cloudportal.cpsm.published('cpsm_export') }}"
