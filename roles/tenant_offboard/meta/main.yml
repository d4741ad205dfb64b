---
galaxy_info:
  author: cloudportal.cpsm maintainers
  description: Disable, deprovision or delete a tenant
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
allow_duplicates: true
dependencies: []
