---
# Save as .github/workflows/tenants.yml
name: Tenants

"on":
  pull_request:
  push:
    branches: [main]
  schedule:
    - cron: "17 5 * * *"

permissions:
  contents: read

defaults:
  run:
    shell: bash # named, so that a failure inside a pipe fails the step

env:
  ANSIBLE_INVENTORY: tenants.cpsm.yml
  ANSIBLE_INVENTORY_ANY_UNPARSED_IS_FAILED: "true"
  CPSM_URL: ${{ vars.CPSM_URL }}
  CPSM_USERNAME: ${{ vars.CPSM_USERNAME }}
  CLONE_USERNAME: ${{ vars.CLONE_USERNAME }}

jobs:
  plan:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: sh install.sh
        env:
          CLONE_TOKEN: ${{ secrets.CLONE_TOKEN }}
      - name: Plan
        env:
          CPSM_PASSWORD: ${{ secrets.CPSM_PASSWORD }}
        run: ansible-playbook cloudportal.cpsm.fleet_plan -e plan_dest=plan.md
      - uses: actions/upload-artifact@v5
        with:
          name: plan
          path: plan.md
          if-no-files-found: error
          overwrite: true
      - name: Show the plan on the pull request
        env:
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}
        # A comment holds 65,536 characters, and part of a plan would mislead.
        run: |
          if [ "$(wc -c < plan.md)" -le 65000 ]; then
            gh pr comment "$NUMBER" --body-file plan.md
          else
            gh pr comment "$NUMBER" --body "The plan is too long for a comment. Read it at $GITHUB_SERVER_URL/$GITHUB_REPOSITORY/actions/runs/$GITHUB_RUN_ID"
          fi

  apply:
    if: github.event_name == 'push'
    runs-on: ubuntu-latest
    concurrency:
      group: tenants
      queue: max # otherwise a third job would cancel the one that waits
    permissions:
      contents: read
      actions: read
      pull-requests: read
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: sh install.sh
        env:
          CLONE_TOKEN: ${{ secrets.CLONE_TOKEN }}
      - name: Fetch the plan that was reviewed
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          head=$(gh api "repos/$GITHUB_REPOSITORY/commits/$GITHUB_SHA/pulls" --jq '.[0].head.sha // empty')
          : "${head:?No pull request brought this commit, so no plan was reviewed. Open one.}"
          run=$(gh run list --workflow tenants.yml --event pull_request --commit "$head" --status success \
            --json databaseId --jq '.[0].databaseId // empty')
          : "${run:?The pull request has no successful plan. Open another.}"
          gh run download "$run" --name plan
      - name: Apply just that plan
        env:
          CPSM_PASSWORD: ${{ secrets.CPSM_PASSWORD }}
        run: |
          ids=$(sed -n 's/^Plan id: `\(plan-[0-9a-f]*\)`$/\1/p' plan.md | paste -sd, -)
          ansible-playbook cloudportal.cpsm.fleet_apply --diff -e "tenant_expect_plan=$ids" -e record_dest=records
      - name: Keep the record of what happened
        if: always()
        uses: actions/upload-artifact@v5
        with:
          name: records-${{ github.run_attempt }}
          path: records
          if-no-files-found: ignore

  drift:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: sh install.sh
        env:
          CLONE_TOKEN: ${{ secrets.CLONE_TOKEN }}
      - name: Fail if the server differs
        env:
          CPSM_PASSWORD: ${{ secrets.CPSM_PASSWORD }}
        run: ansible-playbook cloudportal.cpsm.fleet_drift

  adopt:
    if: github.event_name == 'schedule'
    runs-on: ubuntu-latest
    concurrency: # half an apply would look like changes to adopt
      group: tenants
      queue: max
    steps:
      - uses: actions/checkout@v5
        with:
          ref: main # as it is now, not as it was when this job began to wait
          token: ${{ secrets.ADOPT_TOKEN }} # what the job's own token pushes starts no plan by itself
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: sh install.sh
        env:
          CLONE_TOKEN: ${{ secrets.CLONE_TOKEN }}
      - name: Propose the server's changes in one pull request
        env:
          CPSM_PASSWORD: ${{ secrets.CPSM_PASSWORD }}
          GH_TOKEN: ${{ secrets.ADOPT_TOKEN }}
        run: |
          status=0
          sh adopt.sh || status=$?
          open=$(gh pr list --head adopt --state open --json isCrossRepository --jq 'map(select(.isCrossRepository | not)) | length')
          if [ "$open" -eq 0 ] && [ "$(git rev-parse HEAD)" = "$(git ls-remote origin refs/heads/adopt | cut -f1)" ]; then
            gh pr create --base main --head adopt --title "Adopt what was changed on the server" \
              --body "Merge this to keep these changes. To undo them, close it and apply the files."
          fi
          exit "$status"
