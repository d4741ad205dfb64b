---
# ansible-playbook cloudportal.cpsm.selftest [-e selftest_confirm=write] [-e selftest_dest=report.json]
- name: Check this collection against the server
  hosts: "{{ query('cloudportal.cpsm.play_hosts', cpsm_hosts | default('localhost')) }}"
  connection: local
  gather_facts: false
  strategy: linear
  module_defaults:
    group/cloudportal.cpsm.cpsm: "{{ lookup('cloudportal.cpsm.connection_options') }}"
  tasks:
    - name: Check the confirmation
      ansible.builtin.assert:
        that: selftest_confirm | default('') in ['', 'write']
        fail_msg: To try the writes on a throwaway customer, give selftest_confirm=write. To only read, leave it out.
        quiet: true

    - name: Try the login
      ansible.builtin.import_tasks: tasks/login.yml

    - name: Try the assumptions
      cloudportal.cpsm.cpsm_selftest:
        write: "{{ selftest_confirm | default('') == 'write' }}"
        sample_customer: "{{ selftest_customer | default(omit, true) }}"
        parent: "{{ selftest_parent | default(omit, true) }}"
        location: "{{ selftest_location | default(omit, true) }}"
        transcript: "{{ selftest_dest | default('') | length > 0 }}"
      register: _selftest

    - name: Show the table
      ansible.builtin.debug:
        msg: "{{ _selftest.table }}"

    # Without the details, which may quote the server.
    - name: Save the exchanges for a bug report
      ansible.builtin.copy:
        content: >-
          {{ {'version': _selftest.version, 'checks': _selftest.checks | items2dict(key_name='check', value_name='result'),
              'exchanges': _selftest.exchanges} | to_nice_json(sort_keys=false) }}
        dest: "{{ selftest_dest | expanduser | realpath }}"
        mode: "0600"
      delegate_to: localhost
      diff: false
      when: selftest_dest | default('') | length > 0

    - name: Publish the outcome
      ansible.builtin.set_stats:
        data:
          cpsm_selftest:
            problems: "{{ _selftest.problems }}"

    - name: Fail if the modules cannot cope with a difference
      ansible.builtin.assert:
        that: _selftest.problems | length == 0
        fail_msg: "Tasks that rely on these will fail on this server: {{ _selftest.problems | join('; ') }}."
        success_msg: The modules cope with all that was tried. The table says what any difference costs.
