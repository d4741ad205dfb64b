---
# ansible-builder build --tag cpsm-ee
version: 3
images:
  base_image:
    name: docker.io/redhat/ubi9:latest # ansible-builder supports only RPM-based images
dependencies:
  # The image's own Python, 3.9, is too old for ansible-core 2.16.
  python_interpreter:
    package_system: python3.12
    python_path: /usr/bin/python3.12
  ansible_core:
    package_pip: ansible-core>=2.16
  ansible_runner:
    package_pip: ansible-runner
  # The collection brings its own Python requirements.
  galaxy: collections/requirements.yml
additional_build_steps:
  append_base:
    # Git fetches the collection, and ssh reaches a jump host.
    - RUN $PKGMGR install -y git-core openssh-clients && $PKGMGR clean all
  prepend_galaxy:
    # For a private clone, give these two secrets to the build. Only the collections leave this stage for the image.
    - >-
      RUN --mount=type=secret,id=clone_key --mount=type=secret,id=known_hosts
      if [ -f /run/secrets/clone_key ]; then
      install -D -m 600 /run/secrets/clone_key /root/.ssh/id_ed25519 &&
      install -m 600 /run/secrets/known_hosts /root/.ssh/known_hosts; fi
