---
# Given neither tenant nor src, the module takes the tenant_* variables.
- name: Bring the tenant in line
  cloudportal.cpsm.cpsm_tenant:
  register: _tenant_run

- name: Note the outcome
  ansible.builtin.set_fact:
    tenant_result:
      customer: "{{ _tenant_run.customer }}"
      changed: "{{ _tenant_run.changed }}"
      approval_pending: "{{ _tenant_run.approval_pending }}"
      created: "{{ _tenant_run.created }}"
      updated: "{{ _tenant_run.updated }}"
      removed: "{{ _tenant_run.removed }}"
      unlisted: "{{ _tenant_run.unlisted }}"
      summary: "{{ _tenant_run.summary }}"
      plan_id: "{{ _tenant_run.plan_id }}"
      unmanaged: "{{ _tenant_run.unmanaged }}"
      unmanaged_defaults: "{{ _tenant_run.unmanaged_defaults }}"
      kept: "{{ _tenant_run.kept }}"
      unknown: "{{ _tenant_run.unknown }}"
      left_off: "{{ _tenant_run.left_off }}"
      msg: "{{ _tenant_run.msg }}"

- name: Summary
  ansible.builtin.debug:
    msg: "{{ _tenant_run.msg }}"
