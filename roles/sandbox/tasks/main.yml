---
- name: Run the simulator on the controller
  delegate_to: localhost
  become: false
  check_mode: false
  vars:
    _sandbox_folder: "{{ role_path }}/../../plugins/plugin_utils"
    _sandbox_known_port: "{{ sandbox_port | int or (sandbox_connection.api_url | default('//:0') | urlsplit('port')) or 0 }}"
  block:
    - name: Start the simulator
      ansible.builtin.command:
        argv: ["{{ ansible_playbook_python }}", -B, -m, simulator, --detach, --dialect, "{{ sandbox_dialect }}", --port, "{{ sandbox_port }}"]
        chdir: "{{ _sandbox_folder }}"
      changed_when: false # only CPSM's changes should count in a rehearsal
      when: sandbox_state == 'started'
      register: _sandbox_started

    - name: Stop the simulator
      ansible.builtin.command:
        argv: ["{{ ansible_playbook_python }}", -B, -m, simulator, --stop, --port, "{{ _sandbox_known_port }}"]
        chdir: "{{ _sandbox_folder }}"
      changed_when: false
      when: sandbox_state == 'stopped' and _sandbox_known_port | int > 0

- name: Note how to reach it
  ansible.builtin.set_fact:
    sandbox_environment: "{{ _sandbox_variables | combine({'no_proxy': '127.0.0.1'}) }}"
    sandbox_connection:
      api_url: "{{ _sandbox_variables.CPSM_URL }}"
      api_username: "{{ _sandbox_variables.CPSM_USERNAME }}"
      api_password: "{{ _sandbox_variables.CPSM_PASSWORD }}"
  vars:
    _sandbox_variables: "{{ (_sandbox_started.stdout | from_json).environment }}"
  when: sandbox_state == 'started'
