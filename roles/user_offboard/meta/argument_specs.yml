---
argument_specs:
  main:
    short_description: Take a leaver out of the groups, then disable, deprovision or delete the account
    description:
      - Leaves the fact C(user_offboard_result), with C(customer), C(user), C(mode), C(changed), C(approval_pending)
        and the C(groups) that the user left.
    author: cloudportal.cpsm maintainers
    options:
      user_offboard_customer:
        description: The customer's short code.
        type: str
        required: true
      user_offboard_user:
        description: The user, by name or UPN.
        type: str
        required: true
      user_offboard_mode:
        description: V(disable) keeps the mailbox. V(deprovision) and V(delete) destroy it. Blank means V(disable).
        type: str
        choices: [disable, deprovision, delete, ""]
        default: disable
