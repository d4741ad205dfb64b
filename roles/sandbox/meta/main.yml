---
galaxy_info:
  author: cloudportal.cpsm maintainers
  description: Start or stop a simulated CPSM server on loopback
  license: GPL-3.0-or-later
  min_ansible_version: "2.16"
allow_duplicates: true
dependencies: []
