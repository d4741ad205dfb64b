---
DOCUMENTATION:
  name: tenant_problems
  short_description: Check a tenant without a server
  version_added: 1.0.0
  author: cloudportal.cpsm maintainers (!UNKNOWN)
  description:
    - Finds unknown options, retyped values and the like. The role P(cloudportal.cpsm.tenant#role) runs it before its first write.
  options:
    _input:
      description: The C(tenant_*) variables, and optionally the users of a roster under C(roster).
      type: dict
      required: true

EXAMPLES: |
  - name: Check a tenant without a server
    ansible.builtin.debug:
      msg: "{{ {'tenant_customer': tenant_customer} | cloudportal.cpsm.tenant_problems }}"

RETURN:
  _value:
    description: One message for each problem.
    type: list
