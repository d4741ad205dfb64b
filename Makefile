# Everything that these targets install or build goes into .build/.

BUILD := $(CURDIR)/.build
LINKED := $(BUILD)/collections/ansible_collections/cloudportal/cpsm
INSTALLED := $(BUILD)/installed/ansible_collections/cloudportal/cpsm
NEWEST_PYTHON := tools/find-python 3.15 3.14 3.13 3.12 3.11 3.10
DEV := PATH="$(BUILD)/newest/bin:$$PATH" ANSIBLE_HOME="$(BUILD)/ansible-home"

# Ansible refuses to start if its standard streams are non-blocking, as some CI systems leave them.
SHELL := bash
.SHELLFLAGS := -o pipefail -c
PIPED := </dev/null 2>&1 | cat

.PHONY: demo simulator test environments lint test-newest test-oldest soak format schema bench dist installed sanity release clean

demo: $(BUILD)/demo/.ready $(LINKED)
	ANSIBLE_COLLECTIONS_PATH="$(BUILD)/collections" ANSIBLE_DISPLAY_SKIPPED_HOSTS=false \
		"$(BUILD)/demo/bin/ansible-playbook" -i localhost, -e ansible_python_interpreter="$(BUILD)/demo/bin/python" cloudportal.cpsm.demo

simulator:
	@cd plugins/plugin_utils && python3 -m simulator $(ARGS)

# Side by side, because each alone leaves cores idle. The make of macOS cannot keep their output apart.
test:
	$(MAKE) -j3 $(if $(filter output-sync,$(.FEATURES)),--output-sync) lint test-newest test-oldest

environments: $(BUILD)/newest/.ready $(BUILD)/oldest/.ready $(BUILD)/python39/.ready $(LINKED)

lint: installed $(LINKED)
	$(DEV) ruff check .
	$(DEV) ruff format --check .
	$(DEV) mypy
	$(DEV) PYTHONPATH="$(BUILD)/collections" python tools/schema.py --check
	$(DEV) antsibull-changelog lint-changelog-yaml changelogs/changelog.yaml
	$(DEV) ANSIBLE_COLLECTIONS_PATH="$(BUILD)/installed" PYTHONPATH=tests python -m support.warm ansible-lint --offline $(PIPED)
	cd "$(INSTALLED)" && $(DEV) python "$(CURDIR)/tools/validate_modules.py"
	$(DEV) antsibull-docs lint-collection-docs --plugin-docs --validate-collection-refs self "$(INSTALLED)" $(PIPED)
	$(DEV) ansible-builder create --file examples/awx/execution-environment.yml --context "$(BUILD)/ee-context"

test-newest: environments
	"$(BUILD)/newest/bin/pytest" -q -n auto --dist worksteal

# The rest does not depend on the version of Ansible, or is left to `soak`.
test-oldest: environments
	"$(BUILD)/oldest/bin/pytest" -q -n auto --dist worksteal tests/safety/test_input.py tests/safety/test_secrets.py \
		tests/files/test_reading.py tests/files/test_ansible_internals.py \
		$(patsubst %,tests/ansible/test_%.py,action answers packages people_roles plan playbooks task_keywords)

soak: environments
	SOAK=1 "$(BUILD)/oldest/bin/pytest" -q -n auto --dist worksteal tests/ansible
	SOAK=1 "$(BUILD)/newest/bin/pytest" -q -n auto --dist worksteal $$(grep -rlw SOAK tests --include 'test_*.py')

format: $(BUILD)/newest/.ready
	$(DEV) ruff check --fix --exit-zero --quiet .
	$(DEV) ruff format .

schema: $(BUILD)/newest/.ready $(LINKED)
	$(DEV) PYTHONPATH="$(BUILD)/collections" python tools/schema.py

bench: $(BUILD)/newest/.ready $(LINKED)
	$(DEV) ANSIBLE_COLLECTIONS_PATH="$(BUILD)/collections" python -m tools.bench $(ARGS)

dist: $(BUILD)/newest/.ready
	rm -rf "$(BUILD)/dist"
	$(DEV) ansible-galaxy collection build --output-path "$(BUILD)/dist" $(PIPED)

installed: dist
	$(DEV) ansible-galaxy collection install --force -p "$(BUILD)/installed" "$(BUILD)"/dist/*.tar.gz $(PIPED)

# Needs the internet: ansible-test downloads a bootstrap script.
sanity: installed
	mkdir -p "$(INSTALLED)/tests" && cp tests/config.yml "$(INSTALLED)/tests/"
	cd "$(INSTALLED)" && git init -q && $(DEV) ansible-test sanity --venv

release: installed
	$(DEV) pip install -q --target "$(BUILD)/importer" --upgrade galaxy-importer
	cd "$(BUILD)/dist" && $(DEV) ANSIBLE_COLLECTIONS_PATH="$(BUILD)/installed" PYTHONPATH="$(BUILD)/importer" \
		python -m galaxy_importer.main *.tar.gz $(PIPED)

clean:
	rm -rf "$(BUILD)"

# Links to the parts, not to the checkout: that would contain itself.
$(LINKED):
	mkdir -p "$@"
	for part in galaxy.yml meta playbooks plugins roles; do ln -sfn "../../../../../$$part" "$@/$$part"; done

$(BUILD)/demo/.ready: requirements.txt
	python=$$($(NEWEST_PYTHON)) && "$$python" -m venv "$(@D)"
	"$(@D)/bin/pip" install -q 'ansible-core>=2.16' -r requirements.txt
	touch "$@"

$(BUILD)/newest/.ready: requirements.txt tests/requirements.txt tools/requirements.txt
	python=$$($(NEWEST_PYTHON)) && "$$python" -m venv "$(@D)"
	"$(@D)/bin/pip" install -q --upgrade ansible-core -r tests/requirements.txt -r tools/requirements.txt
	touch "$@"

$(BUILD)/oldest/.ready: requirements.txt tests/requirements.txt
	python=$$(tools/find-python 3.10 3.11 3.12) && "$$python" -m venv "$(@D)"
	"$(@D)/bin/pip" install -q 'ansible-core==2.16.*' -r tests/requirements.txt
	touch "$@"

# Stands in for a jump host. Without Python 3.9, the test that needs it is skipped.
$(BUILD)/python39/.ready:
	if python=$$(tools/find-python 3.9); then "$$python" -m venv "$(@D)" && "$(@D)/bin/pip" install -q requests lxml; fi
	mkdir -p "$(@D)" && touch "$@"
