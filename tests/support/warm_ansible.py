"""A process that has imported Ansible once, and forks for each command. That saves about a second each time.

It reads one JSON request a line, and answers with the exit status. support.commands decides what may be started so.
"""

import atexit
import contextlib
import copy
import functools
import gc
import importlib
import json
import os
import pathlib
import runpy
import signal
import sys
import traceback

IMPORTS = (
    *("requests", "lxml.etree", "concurrent.futures.thread", "csv", "difflib"),
    *(f"ansible.cli.{name}" for name in ("playbook", "adhoc", "inventory")),
    *(f"ansible.plugins.{name}" for name in ("action", "callback", "connection", "inventory", "lookup", "shell", "strategy")),
    "ansible.module_utils.basic",
    "ansible.module_utils.common.arg_spec",
)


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


def run(request):
    """In the child: become the command, and return its status."""
    from ansible import constants

    for number, path, flags in ((0, os.devnull, os.O_RDONLY), (1, request["out"], os.O_WRONLY), (2, request["err"], os.O_WRONLY)):
        os.dup2(os.open(path, flags), number)
    os.chdir(request["folder"])
    os.environ.clear()
    os.environ.update(request["environment"])
    for name in ("ANSIBLE_HOME", "DEFAULT_LOCAL_TMP"):  # each test has its own
        setattr(constants, name, constants.config.get_config_value(name, variables=vars(constants)))
    signal.alarm(request["timeout"])
    sys.argv = request["command"]
    try:
        runpy.run_path(sys.argv[0], run_name="__main__")
    except SystemExit as end:
        if isinstance(end.code, str):
            print(end.code, file=sys.stderr)
            return 1
        return end.code or 0
    return 0


def serve():
    for line in sys.stdin:
        if (child := os.fork()) == 0:
            status = 1
            try:
                status = run(json.loads(line))
                atexit._run_exitfuncs()
            except BaseException:
                traceback.print_exc()
            finally:
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(status)
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)


if __name__ == "__main__":
    del sys.path[0]
    warm_up(pathlib.Path(os.environ["ANSIBLE_COLLECTIONS_PATH"]))
    serve()
