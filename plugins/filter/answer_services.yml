---
DOCUMENTATION:
  name: answer_services
  short_description: Turn a survey answer into services
  version_added: 1.0.0
  author: cloudportal.cpsm maintainers (!UNKNOWN)
  description:
    - Each line, or each part between semicolons, is a service's name, then optionally a colon and user plans with commas between them.
    - Items that are mappings already pass as they are.
  options:
    _input:
      description: The answer.
      type: raw
      required: true

EXAMPLES: |
  - name: Turn a survey answer into services
    ansible.builtin.debug:
      msg: "{{ 'HE: Ex Basic, Ex Full; DNS' | cloudportal.cpsm.answer_services }}"

RETURN:
  _value:
    description: Mappings with C(name) and C(user_plans).
    type: list
