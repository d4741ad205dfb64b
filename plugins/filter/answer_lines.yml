---
DOCUMENTATION:
  name: answer_lines
  short_description: Turn a survey answer into a list
  version_added: 1.0.0
  author: cloudportal.cpsm maintainers (!UNKNOWN)
  description:
    - Splits text at line breaks and semicolons. A list passes as it is.
  options:
    _input:
      description: The answer.
      type: raw
      required: true

EXAMPLES: |
  - name: Turn a survey answer into a list
    ansible.builtin.debug:
      msg: "{{ 'Sales; Support' | cloudportal.cpsm.answer_lines }}"

RETURN:
  _value:
    description: The items that are not blank.
    type: list
