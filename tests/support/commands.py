"""Runs Ansible's own commands as a user would."""

import atexit
import functools
import json
import os
import pathlib
import subprocess
import sys
import tempfile
import threading

import yaml

from support.harness import ROOT, SOAK

BIN = pathlib.Path(sys.executable).parent
# ansible-core 2.16 warns of its own task for validating a role's arguments.
NOT_OURS = "[DEPRECATION WARNING]: Using a mapping for `action`"
TIMEOUT = 240

SETTINGS = {
    "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}",
    "ANSIBLE_COLLECTIONS_PATH": str(ROOT / ".build/collections"),
    "ANSIBLE_LOCALHOST_WARNING": "false",
    "ANSIBLE_INVENTORY_UNPARSED_WARNING": "false",
    "ANSIBLE_NOCOLOR": "1",
    "ANSIBLE_DISPLAY_TRACEBACK": "never",
}
_WARM_COMMANDS = ("ansible-playbook", "ansible", "ansible-inventory")
_FOLDERS = ("ANSIBLE_HOME", "ANSIBLE_REMOTE_TMP", "ANSIBLE_ASYNC_DIR")
_INHERITED = dict(os.environ)
_ONE_AT_A_TIME = threading.Lock()


def _read_at_the_start(environment):
    """What Python and Ansible look at while they load."""
    starts = ("ANSIBLE_", "PYTHON", "LC_", "LANG", "HOME", "PATH", "TZ", "TMP")
    return {name: value for name, value in environment.items() if name.startswith(starts) and name not in _FOLDERS}


@functools.cache
def _warm_process():
    home = tempfile.TemporaryDirectory()
    inherited = {name: value for name, value in _INHERITED.items() if not name.startswith("ANSIBLE_")}
    environment = {**inherited, **SETTINGS, "ANSIBLE_HOME": home.name}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    script = pathlib.Path(__file__).with_name("warm_ansible.py")
    process = subprocess.Popen([sys.executable, script], cwd=home.name, env=environment, text=True, **pipes)
    atexit.register(lambda: (process.communicate(), home.cleanup()))
    return process, environment


def _run_warm(command, folder, environment):
    """None unless a fork of the warm process is as good as a real start. `make soak` has only real ones."""
    if SOAK or command[0] not in _WARM_COMMANDS or (folder / "ansible.cfg").exists():
        return None
    if not _ONE_AT_A_TIME.acquire(blocking=False):
        return None
    try:
        process, its_environment = _warm_process()
        if _read_at_the_start(environment) != _read_at_the_start(its_environment):
            return None
        with tempfile.NamedTemporaryFile("r") as out, tempfile.NamedTemporaryFile("r") as err:
            request = {"command": [str(BIN / command[0]), *map(str, command[1:])], "folder": str(folder), "timeout": TIMEOUT}
            request.update(environment=environment, out=out.name, err=err.name)
            print(json.dumps(request), file=process.stdin, flush=True)
            status = process.stdout.readline()
            assert status, "The warm process has ended. Run tests/support/warm_ansible.py by hand to see why."
            return subprocess.CompletedProcess(command, int(status), out.read(), err.read())
    finally:
        _ONE_AT_A_TIME.release()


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
        self.last = _run_warm(command, self.folder, environment) or subprocess.run(
            command,
            cwd=self.folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            check=False,
            timeout=TIMEOUT,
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
