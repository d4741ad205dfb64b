"""Reads tenant files as the action does, in process."""

import functools

import pytest
from ansible.parsing import vault
from ansible.parsing.dataloader import DataLoader
from ansible.template import Templar

from ansible_collections.cloudportal.cpsm.plugins.module_utils.api.errors import InputError
from ansible_collections.cloudportal.cpsm.plugins.plugin_utils.tenant_source import TenantSource

VAULT_PASSWORD = "open sesame"
_SECRETS = [("default", vault.VaultSecret(VAULT_PASSWORD.encode()))]


@functools.cache
def loader():
    if hasattr(vault, "VaultSecretsContext") and not vault.VaultSecretsContext.current(optional=True):
        vault.VaultSecretsContext.initialize(vault.VaultSecretsContext(_SECRETS))
    result = DataLoader()
    result.set_vault_secrets(_SECRETS)
    return result


def encrypted(text):
    return vault.VaultLib(_SECRETS).encrypt(text).decode()


def source(variables=None, documents=None):
    return TenantSource(loader(), Templar(loader()), {"omit": "__omit__", **(variables or {})}, documents)


def bare(data):
    """Without the private keys that say where things stand."""
    if isinstance(data, dict):
        return {key: bare(value) for key, value in data.items() if not str(key).startswith("_")}
    return [bare(item) for item in data] if isinstance(data, list) else data


class Files:
    """A folder that is the current one, so that messages show short paths."""

    def __init__(self, folder):
        self.folder = folder

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    def describe(self, content, name="acme.yml", **variables):
        return source(variables).describe(None, self.write(name, content))

    def refusal(self, content, name="acme.yml", **variables):
        with pytest.raises(InputError) as caught:
            self.describe(content, name, **variables)
        return str(caught.value)
