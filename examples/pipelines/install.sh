#!/bin/sh
# Installs Ansible, the collection and the collection's Python requirements.
set -eu
export GIT_TERMINAL_PROMPT=0
if [ -n "${CLONE_TOKEN:-}" ]; then
  # For a private clone. Git asks this helper, so the token is in no address, file or log.
  export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=credential.helper
  export GIT_CONFIG_VALUE_0='!answer() { printf "username=%s\npassword=%s\n" "${CLONE_USERNAME:-git}" "$CLONE_TOKEN"; }; answer'
fi
pip install --quiet ansible-core
ansible-galaxy collection install -r requirements.yml -p ~/.ansible/collections
pip install --quiet -r ~/.ansible/collections/ansible_collections/cloudportal/cpsm/requirements.txt
