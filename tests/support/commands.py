"""Runs Ansible's own commands as a user would."""

import functools
import os
import pathlib
import subprocess
import sys

import yaml

from support import warm
from support.harness import ROOT, SOAK

BIN = pathlib.Path(sys.executable).parent
# ansible-core 2.16 warns of its own task for validating a role's arguments.
NOT_OURS = "[DEPRECATION WARNING]: Using a mapping for `action`"

SETTINGS = {
    "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}",
    "ANSIBLE_COLLECTIONS_PATH": str(ROOT / ".build/collections"),
    "ANSIBLE_LOCALHOST_WARNING": "false",
    "ANSIBLE_INVENTORY_UNPARSED_WARNING": "false",
    "ANSIBLE_NOCOLOR": "1",
    "ANSIBLE_DISPLAY_TRACEBACK": "never",
}
_INHERITED = {name: value for name, value in os.environ.items() if not name.startswith(("ANSIBLE_", "CPSM_"))}


@functools.cache
def _warm():
    return warm.start({**_INHERITED, **SETTINGS})


def _with_warm_commands(path):
    """`make soak` has only real starts."""
    return path if SOAK else path.replace(str(BIN), f"{_warm()[0]}{os.pathsep}{BIN}", 1)


class Ansible:
    def __init__(self, folder, cpsm):
        self.folder = folder
        self.environment = {
            **os.environ,
            **cpsm.environment,
            **SETTINGS,
            "ANSIBLE_HOME": str(folder / ".ansible"),
            "ANSIBLE_REMOTE_TMP": str(folder / ".ansible/tmp"),
            "ANSIBLE_ASYNC_DIR": str(folder / ".ansible/async"),
        }

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(content if isinstance(content, str) else yaml.safe_dump(content, sort_keys=False))
        return name

    def run(self, *command, fails=False, **environment):
        """Return standard output, then standard error, with the wrapping of warnings undone."""
        environment = {**self.environment, **environment}
        self.last = subprocess.run(
            command,
            cwd=self.folder,
            env={**environment, "PATH": _with_warm_commands(environment["PATH"])},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
            timeout=240,
        )
        output = self.last.stdout + " ".join(self.last.stderr.split())
        assert bool(self.last.returncode) == fails, output[-4000:]
        assert "DEPRECATION WARNING" not in output.replace(NOT_OURS, ""), output
        assert "Traceback" not in output or "-vvv" in command, output
        return output

    def playbook(self, name, *arguments, **options):
        return self.run("ansible-playbook", name if name.endswith(".yml") else f"cloudportal.cpsm.{name}", *arguments, **options)

    def tasks(self, tasks, *arguments, **options):
        self.write("play.yml", [{"hosts": "localhost", "gather_facts": False, "tasks": tasks}])
        return self.playbook("play.yml", *arguments, **options)


def code_blocks(page, language):
    parts = (ROOT / page).read_text().split("```")[1::2]
    return [part.removeprefix(f"{language}\n") for part in parts if part.startswith(f"{language}\n")]
