---
argument_specs:
  main:
    short_description: Lock a leaver out, tidy up the groups, and deprovision or delete the account if asked
    description:
      - Runs M(cloudportal.cpsm.cpsm_leaver), and ends by saying what to change in the tenant file.
      - Leaves the fact C(user_offboard_result), with C(customer), C(user), C(mode), and these results of that module -
        C(changed), C(approval_pending), C(locked_out), C(groups), C(handed_over) and C(advice).
    author: cloudportal.cpsm maintainers
    options:
      user_offboard_customer:
        description: The customer's short code.
        type: str
        required: true
      user_offboard_user:
        description: The user, by name, UPN or mail address.
        type: str
        required: true
      user_offboard_mode:
        description: V(disable) keeps the mailbox. V(deprovision) and V(delete) destroy it. Blank means V(disable).
        type: str
        choices: [disable, deprovision, delete, ""]
        default: disable
      user_offboard_successor:
        description: The user who takes over the leaver's group ownerships and seats in workflow groups.
        type: str
        default: ""
        version_added: 1.1.0
      user_offboard_services:
        description: Changes to the leaver's services, made just before the account is disabled. A list as for
          M(cloudportal.cpsm.cpsm_leaver), or text such as V(HE:Ex Basic).
        type: raw
        default: []
        version_added: 1.1.0
      user_offboard_tenant_file:
        description: The customer's tenant file, which also gets the change. See O(cloudportal.cpsm.cpsm_leaver#module:tenant_file).
        type: str
        default: ""
        version_added: 1.2.0
