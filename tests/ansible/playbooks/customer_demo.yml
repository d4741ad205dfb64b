---
- name: The steps of the vendor's basic demo, from creation to deletion
  hosts: localhost
  gather_facts: false
  tasks:
    - name: See that the name is free
      cloudportal.cpsm.cpsm_info:
        gather: customers
        filters: {full_name: Basic API Customer}
      register: found
      failed_when: found.customers | length > 0

    - name: Create the customer, and let CPSM choose the code
      cloudportal.cpsm.cpsm_customer:
        full_name: Basic API Customer
        contact_name: Admin
        contact_email: admin@basic.example
        primary_domain: basic.example
        parent: CSP
      register: created

    - name: Work in the customer
      module_defaults:
        cloudportal.cpsm.cpsm_user: {customer: "{{ created.customer.name }}"}
        cloudportal.cpsm.cpsm_service: {customer: "{{ created.customer.name }}", name: HE}
      block:
        - name: Create a user
          cloudportal.cpsm.cpsm_user: {name: User1} # noqa: args[module]

        - name: Provision Exchange, then take it away # noqa: args[module]
          cloudportal.cpsm.cpsm_service:
            user: "{{ item.user | default(omit) }}"
            state: "{{ item.state | default('present') }}"
            user_plans: [Ex Basic]
          loop: [{}, {user: User1}, {user: User1, state: absent}, {state: absent}]

        - name: Fail to delete the last user
          cloudportal.cpsm.cpsm_user: {name: User1, state: absent} # noqa: args[module]
          register: last
          failed_when: "'last user' not in last.msg"

        - name: Create a second user
          cloudportal.cpsm.cpsm_user: {name: User2} # noqa: args[module]

        - name: Delete the first
          cloudportal.cpsm.cpsm_user: {name: User1, state: absent} # noqa: args[module]

    - name: Deprovision the customer, then delete it
      cloudportal.cpsm.cpsm_customer:
        name: "{{ created.customer.name }}"
        state: "{{ item }}"
      loop: [deprovisioned, absent]
