---
# ansible-builder build --tag cpsm-ee
version: 3
images:
  base_image:
    name: python:3.12-slim
dependencies:
  ansible_core:
    package_pip: ansible-core>=2.16
  ansible_runner:
    package_pip: ansible-runner
  # The collection brings its own Python requirements.
  galaxy: collections/requirements.yml
options:
  package_manager_path: /usr/bin/apt-get
additional_build_steps:
  prepend_galaxy:
    - RUN apt-get update && apt-get install -y git
