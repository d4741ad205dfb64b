"""Cheap starts of Ansible: commands on PATH that fork from a process which has loaded it already."""

import atexit
import pathlib
import socket
import subprocess
import sys
import tempfile

COMMANDS = ("ansible-playbook", "ansible", "ansible-inventory")
_HERE = pathlib.Path(__file__).parent


def start(environment, *options):
    """The folder with the commands, and the process behind them, which ends with ours."""
    home = tempfile.TemporaryDirectory()
    folder = pathlib.Path(home.name)
    address, real_folder = str(folder / "socket"), str(pathlib.Path(sys.executable).parent)
    for name in COMMANDS:
        script = f"#!{sys.executable} -IS\n{(_HERE / 'command.py').read_text()}\nmain({address!r}, {real_folder!r})\n"
        (folder / name).write_text(script)
        (folder / name).chmod(0o755)
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind(address)
        listener.listen()
        process = subprocess.Popen(
            [sys.executable, _HERE / "server.py", str(listener.fileno()), *options],
            cwd=folder,
            env={**environment, "ANSIBLE_HOME": home.name},
            pass_fds=[listener.fileno()],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
    atexit.register(lambda: (process.communicate(), home.cleanup()))
    return folder, process
