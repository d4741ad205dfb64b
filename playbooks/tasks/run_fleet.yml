---
- name: Work through all tenants together
  cloudportal.cpsm.cpsm_fleet:
    mode: "{{ _fleet_mode }}"
    src: "{{ fleet_dir | default('tenants', true) }}"
    hosts: "{{ ansible_play_hosts }}"
    plan_dest: "{{ plan_dest | default(omit, true) }}"
    record_dest: "{{ record_dest | default(omit, true) }}"
    concurrency: "{{ ansible_forks }}"
    tenants_at_once: "{{ fleet_tenants_at_once | default(omit) }}"
    report_by_host: true
    publish: true
  run_once: true
  register: _fleet

- name: Each tenant's outcome
  cloudportal.cpsm.fleet_outcome:
    registered: _fleet
  register: tenant_result
