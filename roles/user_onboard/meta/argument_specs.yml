---
argument_specs:
  main:
    short_description: Give a joiner an account, services and groups
    description:
      - A blank variable counts as not given, so the role can take the answers of a survey.
      - Runs M(cloudportal.cpsm.cpsm_joiner). A user who exists already is brought in line, unless it has another UPN or
        surname, or is disabled, as a leaver's account is.
      - Leaves the fact C(user_onboard_result), with C(customer), C(user), C(changed) and C(approval_pending).
    author: cloudportal.cpsm maintainers
    options:
      user_onboard_customer:
        description: The customer's short code.
        type: str
        required: true
      user_onboard_name:
        description: The user name. Give this, the UPN or both.
        type: str
        default: ""
      user_onboard_upn:
        description: The logon name, such as V(kim@acme.example).
        type: str
        default: ""
      user_onboard_first_name:
        description: The first name.
        type: str
        default: ""
      user_onboard_last_name:
        description: The last name.
        type: str
        default: ""
      user_onboard_full_name:
        description: The display name.
        type: str
        default: ""
      user_onboard_department:
        description: The department.
        type: str
        default: ""
      user_onboard_phone:
        description: The phone number.
        type: str
        default: ""
      user_onboard_password:
        description: The first password, which the user must then change. A rerun does not reset it.
        type: raw
        default: ""
      user_onboard_options:
        description: A mapping of any other options of M(cloudportal.cpsm.cpsm_user).
        type: raw
        default: {}
      user_onboard_services:
        description: A list of services as for M(cloudportal.cpsm.cpsm_users), or text such as V(HE:Ex Basic;FSS:Read).
        type: raw
        default: []
      user_onboard_groups:
        description: The distribution groups to join, by name or address, as a list or as text with one on each line. They must exist.
        type: raw
        default: []
      user_onboard_update:
        description: Whether to overwrite an existing user whose UPN or surname differs. A boolean; blank means no.
        type: raw
        default: false
        version_added: 1.1.0
      user_onboard_first_passwords:
        description: A CSV file on the controller. Without O(user_onboard_password), a generated one is saved there.
        type: str
        default: ""
        version_added: 1.1.0
      user_onboard_strict:
        description: See O(cloudportal.cpsm.cpsm_joiner#module:strict). False in the role, and true in the playbook C(joiner).
        type: bool
        version_added: 1.1.0
      user_onboard_tenant_file:
        description: The customer's tenant file, which also gets the joiner. See O(cloudportal.cpsm.cpsm_joiner#module:tenant_file).
        type: str
        default: ""
        version_added: 1.2.0
