---
galaxy_info:
  author: cloudportal.cpsm maintainers
  description: Take a leaver out of the groups, then disable, deprovision or delete the account
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
allow_duplicates: true
dependencies: []
