---
# For hosts of the inventory plugin, each of which stands for one customer.
- name: Stop if no customer has a description
  ansible.builtin.fail:
    msg: No customer has a tenant_customer. Put each tenant's file in host_vars/CODE.yml, with the code in the server's letter case.
  when:
    - tenant_customer is not defined
    - groups.cpsm_customers | map('extract', hostvars) | select('contains', 'tenant_customer') | first is not defined

- name: Name the customers that are passed over
  ansible.builtin.debug:
    msg: "{{ cpsm_name }} has no description, and is passed over."
  when: tenant_customer is not defined

- name: Pass over them
  ansible.builtin.meta: end_host
  when: tenant_customer is not defined

- name: Stop if the description is another customer's
  ansible.builtin.fail:
    msg: "The description of {{ cpsm_name }} must have that code in tenant_customer.name. Correct it."
  when: tenant_customer.name | default('') | string | lower != cpsm_name | lower
