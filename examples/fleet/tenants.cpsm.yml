---
# Each file in tenants/ is a host.
plugin: cloudportal.cpsm.tenants
