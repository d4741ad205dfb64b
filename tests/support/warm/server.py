"""A process that has loaded Ansible once, and forks for each command. That saves two thirds of a short run."""

import atexit
import contextlib
import copy
import functools
import gc
import importlib
import marshal
import os
import pathlib
import runpy
import select
import signal
import socket
import sys
import traceback

IMPORTS = (
    *("requests", "lxml.etree", "concurrent.futures.thread", "csv", "difflib"),
    *(f"ansible.cli.{name}" for name in ("playbook", "adhoc", "inventory")),
    *(f"ansible.plugins.{name}" for name in ("action", "callback", "connection", "inventory", "lookup", "shell", "strategy")),
    "ansible.module_utils.basic",
    "ansible.module_utils.common.arg_spec",
)
# Variables that may differ from run to run, each with the constant that Ansible makes of it while it loads.
READ_AGAIN = {
    "ANSIBLE_HOME": "ANSIBLE_HOME",
    "ANSIBLE_LOCAL_TEMP": "DEFAULT_LOCAL_TMP",
    "ANSIBLE_INVENTORY": "DEFAULT_HOST_LIST",
    "ANSIBLE_INVENTORY_ANY_UNPARSED_IS_FAILED": "INVENTORY_ANY_UNPARSED_IS_FAILED",
    "ANSIBLE_REMOTE_TMP": None,
    "ANSIBLE_ASYNC_DIR": None,
}
# ansible-lint sets these. A test that does gets a real start.
SET_BY_THE_LINTER = {
    "ANSIBLE_COLLECTIONS_PATH": "COLLECTIONS_PATHS",
    "ANSIBLE_ROLES_PATH": "DEFAULT_ROLES_PATH",
    "ANSIBLE_VERBOSE_TO_STDERR": "VERBOSE_TO_STDERR",
    "ANSIBLE_DEBUG": "DEFAULT_DEBUG",
    "ANSIBLE_DEVEL_WARNING": "DEVEL_WARNING",
    "PYTHONWARNINGS": None,
}
LONGEST_RUN = 240


def warm_up(collections):
    for name in IMPORTS:
        importlib.import_module(name)
    import ansible
    from ansible.utils.collection_loader import _collection_finder as finder

    # Ansible keeps no bytecode of a collection, and parses its own long list of redirects at each start.
    finder.compile = functools.cache(compile)
    for path in (path for folder in collections.glob("*/*/*/plugins") for path in folder.rglob("*.py")):
        with contextlib.suppress(SyntaxError):
            finder.compile(source=path.read_bytes(), filename=str(path), mode="exec", flags=0, dont_inherit=True)
    parse = finder._meta_yml_to_dict
    redirects = (pathlib.Path(ansible.__file__).parent / "config/ansible_builtin_runtime.yml").read_bytes()
    parsed = parse(redirects, "ansible.builtin")
    finder._meta_yml_to_dict = lambda text, name: copy.copy(parsed) if text == redirects else parse(text, name)
    gc.disable()
    gc.freeze()


def read_while_loading(environment):
    starts = ("ANSIBLE_", "PYTHON", "LC_", "LANG", "HOME", "TZ", "TMP")
    return {name: value for name, value in environment.items() if name.startswith(starts) and name not in READ_AGAIN}


def is_as_good_as_a_real_start(folder, environment):
    has_settings = os.path.exists(os.path.join(folder, "ansible.cfg"))
    return not has_settings and read_while_loading(environment) == read_while_loading(os.environ)


def run(command, folder, environment):
    """Become the command, and return its status."""
    from ansible import constants

    # The payloads of modules, which Ansible would build anew for each run.
    payloads = os.path.abspath("ansiballz_cache")
    os.makedirs(payloads, exist_ok=True)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    for name in filter(None, READ_AGAIN.values()):
        setattr(constants, name, constants.config.get_config_value(name, variables=vars(constants)))
    os.symlink(payloads, os.path.join(constants.DEFAULT_LOCAL_TMP, "ansiballz_cache"))
    signal.alarm(LONGEST_RUN)
    sys.argv = command
    try:
        runpy.run_path(command[0], run_name="__main__")
    except SystemExit as end:
        if isinstance(end.code, str):
            print(end.code, file=sys.stderr)
            return 1
        return int(end.code or 0)
    finally:
        atexit._run_exitfuncs()
    return 0


def answer(connection):
    _data, streams, _flags, _address = socket.recv_fds(connection, 1, 3)
    command, folder, environment = marshal.loads(connection.makefile("rb").read())
    if not is_as_good_as_a_real_start(folder, environment):
        return "declined"
    for number, stream in enumerate(streams):
        os.dup2(stream, number)
        os.close(stream)
    try:
        return run(command, folder, environment)
    except BaseException:
        traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
        sys.stderr.flush()


def serve(listener):
    """Until standard input is closed."""
    while sys.stdin not in select.select([listener, sys.stdin], [], [])[0]:
        with listener.accept()[0] as connection:
            if os.fork() == 0:
                try:
                    listener.close()
                    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
                    connection.sendall(str(answer(connection)).encode())
                finally:
                    os._exit(0)


def reap(*_signal):
    with contextlib.suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


if __name__ == "__main__":
    del sys.path[0]
    READ_AGAIN.update(SET_BY_THE_LINTER if "--lint" in sys.argv else {})
    warm_up(pathlib.Path(os.environ["ANSIBLE_COLLECTIONS_PATH"]))
    signal.signal(signal.SIGCHLD, reap)
    serve(socket.socket(fileno=int(sys.argv[1])))
