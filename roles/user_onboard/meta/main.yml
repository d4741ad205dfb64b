---
galaxy_info:
  author: cloudportal.cpsm maintainers
  description: Give a joiner an account, services and groups
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
allow_duplicates: true
dependencies: []
