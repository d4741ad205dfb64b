---
DOCUMENTATION:
  name: published
  short_description: Shape outcomes for set_stats so that they survive job slicing
  version_added: 1.1.0
  author: cloudportal.cpsm maintainers (!UNKNOWN)
  description:
    - AWX merges what several jobs publish by top-level key, so one slice's mapping replaces another's.
      This gives each customer a top-level key too.
    - A C(plan) and a C(diff) are left out. They can be large, and AWX stores what is published and hands it to every later job.
  positional: name
  options:
    _input:
      description: Outcomes, each with its code in C(customer).
      type: list
      elements: dict
      required: true
    name:
      description: The key to publish under.
      type: str
      required: true

EXAMPLES: |
  - name: Publish cpsm_onboard.ACME and cpsm_onboard_ACME
    ansible.builtin.set_stats:
      data: "{{ [tenant_result] | cloudportal.cpsm.published('cpsm_onboard') }}"

RETURN:
  _value:
    description:
      - All outcomes by code under O(name), and each under O(name), an underscore and its code.
      - There, a character that a variable's name cannot hold becomes an underscore.
    type: dict
