---
DOCUMENTATION:
  name: answered
  short_description: Drop the blank answers of a survey
  version_added: 1.0.0
  author: cloudportal.cpsm maintainers (!UNKNOWN)
  description:
    - A blank survey answer means that it was not given, whereas a blank option would clear the field.
  options:
    _input:
      description: Options, some of which may be blank.
      type: dict
      required: true

EXAMPLES: |
  - name: Drop the blank answers of a survey
    ansible.builtin.debug:
      msg: "{{ {'name': 'kim', 'phone': ''} | cloudportal.cpsm.answered }}"

RETURN:
  _value:
    description: The options that are not blank.
    type: dict
