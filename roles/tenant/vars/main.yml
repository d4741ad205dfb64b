---
# In check mode, a new customer whose code CPSM will choose has none yet.
_tenant_code: "{{ tenant_customer.name | default(_tenant_customer.customer.name, true) | default('(new)', true) }}"
_tenant_stays: "{{ tenant_customer.state | default('present', true) == 'present' }}"

_tenant_service_places: "{{ range(tenant_services | default([], true) | length) | list }}"
_tenant_leaving_places: >-
  {{ tenant_services | default([], true) | map(attribute='state', default='present') | zip(_tenant_service_places)
     | selectattr('0', 'eq', 'absent') | map('last') | list }}
