---
# Save as .gitlab-ci.yml
default:
  image: python:3.13
  before_script:
    - sh install.sh

# Not in ansible.cfg, which Ansible ignores in a world-writable folder such as a runner's.
variables:
  ANSIBLE_INVENTORY: tenants.cpsm.yml
  ANSIBLE_INVENTORY_ANY_UNPARSED_IS_FAILED: "true"

plan:
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
  script:
    - ansible-playbook cloudportal.cpsm.fleet_plan -e plan_dest=plan.md
    - |
      curl --fail --silent --show-error --output /dev/null --header "Authorization: Bearer $GITLAB_TOKEN" \
        --data-urlencode body@plan.md "$CI_API_V4_URL/projects/$CI_PROJECT_ID/merge_requests/$CI_MERGE_REQUEST_IID/notes"
  artifacts:
    paths: [plan.md]
    expire_in: 90 days

apply:
  rules:
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  resource_group: tenants
  script:
    - |
      api() { curl --fail --silent --show-error --location --header "Authorization: Bearer $GITLAB_TOKEN" "$CI_API_V4_URL/projects/$CI_PROJECT_ID/$1"; }
    - |
      iid=$(api "repository/commits/$CI_COMMIT_SHA/merge_requests" |
        python3 -c 'import json, sys; print(next((item["iid"] for item in json.load(sys.stdin) if item["state"] == "merged"), ""))')
    - ': "${iid:?No merge request brought this commit, so no plan was reviewed. Open one.}"'
    - api "jobs/artifacts/refs/merge-requests/$iid/head/raw/plan.md?job=plan" > plan.md
    - |
      ids=$(sed -n 's/^Plan id: `\(plan-[0-9a-f]*\)`$/\1/p' plan.md | paste -sd, -)
    - ansible-playbook cloudportal.cpsm.fleet_apply --diff -e "tenant_expect_plan=$ids" -e record_dest=records
  artifacts:
    when: always
    paths: [records]
    expire_in: 1 year

drift:
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  script:
    - ansible-playbook cloudportal.cpsm.fleet_drift

adopt:
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  resource_group: tenants # half an apply would look like changes to adopt
  script:
    # The job's own token may not push, or else starts no plan.
    - git remote set-url origin "$CI_SERVER_URL/$CI_PROJECT_PATH.git"
    - |
      export GIT_CONFIG_COUNT=2 GIT_CONFIG_KEY_0=credential.helper GIT_CONFIG_VALUE_0= GIT_CONFIG_KEY_1=credential.helper
      export GIT_CONFIG_VALUE_1='!answer() { printf "username=adopt\npassword=%s\n" "$GITLAB_TOKEN"; }; answer'
    # The branch as it is now, not as it was when this job began to wait.
    - git fetch origin "$CI_DEFAULT_BRANCH"
    - git checkout --detach FETCH_HEAD
    - sh adopt.sh -o merge_request.create -o "merge_request.target=$CI_DEFAULT_BRANCH" -o merge_request.remove_source_branch
