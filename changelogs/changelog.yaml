---
ancestor: null
releases:
  1.0.0:
    changes:
      release_summary: The first release. It has not yet run against a live server.
    fragments:
      - first.yml
    modules:
      - description: Send a request as XML
        name: cpsm_api
        namespace: ''
      - description: Accept or reject an approval request
        name: cpsm_approval
        namespace: ''
      - description: Manage who must approve a customer's changes
        name: cpsm_approval_provider
        namespace: ''
      - description: Manage an Exchange contact
        name: cpsm_contact
        namespace: ''
      - description: Manage a customer
        name: cpsm_customer
        namespace: ''
      - description: Manage an Exchange distribution group
        name: cpsm_distribution_group
        namespace: ''
      - description: Read customers, users, services and the rest
        name: cpsm_info
        namespace: ''
      - description: Manage a location
        name: cpsm_location
        namespace: ''
      - description: Run a report
        name: cpsm_report_info
        namespace: ''
      - description: Check this collection's assumptions against a server
        name: cpsm_selftest
        namespace: ''
      - description: Manage a customer's or a user's service
        name: cpsm_service
        namespace: ''
      - description: Describe an existing tenant
        name: cpsm_tenant_info
        namespace: ''
      - description: Manage a user
        name: cpsm_user
        namespace: ''
      - description: Manage many users and their services at once
        name: cpsm_users
        namespace: ''
      - description: Wait for provisioning requests
        name: cpsm_wait
        namespace: ''
    plugins:
      filter:
        - description: Turn a survey answer into a list
          name: answer_lines
          namespace: null
        - description: Turn a survey answer into services
          name: answer_services
          namespace: null
        - description: Drop the blank answers of a survey
          name: answered
          namespace: null
        - description: Find variables that nearly match a role's
          name: misspelt_variables
          namespace: null
        - description: Write a tenant as a tenant file
          name: tenant_yaml
          namespace: null
      inventory:
        - description: CPSM customers as hosts
          name: customers
          namespace: null
      lookup:
        - description: Read users from a spreadsheet
          name: roster
          namespace: null
        - description: Check a tenant without a server
          name: tenant_problems
          namespace: null
    release_date: '2026-12-20'
