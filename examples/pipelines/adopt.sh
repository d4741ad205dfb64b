#!/bin/sh
# Writes the server's changes into the tenant files, and puts them on the branch `adopt` as one commit.
# The arguments are options for `git push`.
set -eu

# What cannot be adopted fails the job, but only after the rest is on the branch.
status=0
ansible-playbook cloudportal.cpsm.fleet_adopt --diff || status=$?

if ! git diff --quiet; then
  git -c user.name="Tenant pipeline" -c user.email=pipeline@tenants.example commit --all --message "Adopt what was changed on the server"
  git push --force "$@" origin HEAD:refs/heads/adopt
elif [ "$status" -eq 0 ] && git ls-remote --exit-code origin refs/heads/adopt; then
  git push origin --delete adopt # the files and the server agree again, so its request is out of date
fi
exit "$status"
