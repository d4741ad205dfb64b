---
# Turns the flat answers of surveys/onboard.json into a tenant.
- name: Onboard a tenant
  ansible.builtin.import_playbook: cloudportal.cpsm.onboard
  vars:
    tenant_customer: >-
      {{ dict(name=survey_code, full_name=survey_full_name, contact_name=survey_contact_name, contact_email=survey_contact_email,
              primary_domain=survey_domain, billing_id=survey_billing_id | default(''), parent=survey_reseller | default(''))
         | cloudportal.cpsm.answered }}
    tenant_services: "{{ survey_services | default('') | cloudportal.cpsm.answer_services }}"
    tenant_users: >-
      {{ [dict(name=survey_admin, upn=survey_admin | trim ~ '@' ~ survey_domain | trim, password=survey_admin_password | default(''),
               change_password_at_next_logon=true, services=survey_admin_services | default('') | cloudportal.cpsm.answer_services)
          | cloudportal.cpsm.answered] }}
