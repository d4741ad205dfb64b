---
DOCUMENTATION:
  name: tenant_yaml
  short_description: Write a tenant as a tenant file
  version_added: 1.0.0
  author: cloudportal.cpsm maintainers (!UNKNOWN)
  description:
    - Turns RV(cloudportal.cpsm.cpsm_tenant_info#module:tenant) into YAML that Ansible reads back as the same text.
    - Values such as V(0123) and V(NO) are quoted, and text that looks like a template is tagged C(!unsafe).
  options:
    _input:
      description: The tenant.
      type: dict
      required: true
    policy:
      description: Keys to put first, which beat the tenant's, as P(cloudportal.cpsm.tenant_policy#lookup) gives them.
      type: dict
      version_added: 1.2.0

EXAMPLES: |
  - name: Write a tenant as a tenant file
    ansible.builtin.debug:
      msg: "{{ export.tenant | cloudportal.cpsm.tenant_yaml }}"

RETURN:
  _value:
    description: The text of the file.
    type: str
