"""Run ansible-test's validate-modules from the installed ansible-core, in the folder of an installed collection."""

from __future__ import annotations

import importlib.util
import os
import pathlib
import subprocess
import sys


def main() -> int:
    spec = importlib.util.find_spec("ansible_test")
    if spec is None or spec.origin is None:
        sys.exit("ansible-core is not installed.")
    validator = pathlib.Path(spec.origin).parent / "_util/controller/sanity/validate-modules/validate.py"
    collection = pathlib.Path.cwd()
    command = [sys.executable, str(validator), "--arg-spec", "--collection", "ansible_collections/cloudportal/cpsm"]
    environment = {**os.environ, "ANSIBLE_COLLECTIONS_PATH": str(collection.parents[2])}
    status = 0
    for kind, folder in (("module", "modules"), ("lookup", "lookup"), ("inventory", "inventory")):
        files = sorted(str(path.relative_to(collection)) for path in collection.glob(f"plugins/{folder}/*.py"))
        status |= subprocess.run([*command, "--plugin-type", kind, *files], env=environment, check=False).returncode
        print(f"validate-modules: checked {len(files)} in plugins/{folder}")
    return status


if __name__ == "__main__":
    sys.exit(main())
