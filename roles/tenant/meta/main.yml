---
galaxy_info:
  author: cloudportal.cpsm maintainers
  description: Onboard a tenant and keep it as described
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
allow_duplicates: true
dependencies: []
