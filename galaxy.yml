---
namespace: cloudportal
name: cpsm
version: 1.2.0
readme: README.md
authors:
  - cloudportal.cpsm maintainers
description: Manage customers, users and services in Citrix CloudPortal Services Manager (CPSM) and Atria
license:
  - GPL-3.0-or-later
tags: [cloud, application, citrix, cpsm, atria, exchange, hosting]
dependencies: {}
# Galaxy's importer requires this key. The project has no public home yet, so it is a placeholder.
repository: https://git.example/cloudportal/cpsm
build_ignore:
  - .*
  - "*.pyc"
  - "*.tar.gz"
  - "*.log"
  - Makefile
  - pyproject.toml
  - changelogs/.plugin-cache.yaml
  - tests
  - tools
