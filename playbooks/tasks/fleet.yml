---
# For hosts of the inventory plugin, each of which stands for one customer. A task for each host would cost a process each,
# which run_once and meta do not. Names are looked up, as "is defined" is also false for a description that uses an undefined variable.
- name: Stop if no customer has a description
  ansible.builtin.fail:
    msg: No customer has a tenant_customer. Put each tenant's file in host_vars/CODE.yml, with the code in the server's letter case.
  run_once: true
  when:
    - cpsm_name is defined
    - query('ansible.builtin.varnames', '^tenant_(customer|src)$') | length == 0
    - ansible_play_hosts | map('extract', hostvars) | select('contains', 'tenant_customer') | first is not defined
    - ansible_play_hosts | map('extract', hostvars) | select('contains', 'tenant_src') | first is not defined

- name: Pass over the customers without one
  ansible.builtin.meta: end_host
  when: cpsm_name is defined and query('ansible.builtin.varnames', '^tenant_(customer|src)$') | length == 0

- name: Name the customers that are passed over
  ansible.builtin.debug:
    msg: "{{ ansible_play_hosts_all | reject('in', ansible_play_hosts) | map('regex_replace', '$', ' has no description, and is passed over.') | list }}"
  run_once: true
  when: ansible_play_hosts | length < ansible_play_hosts_all | length
