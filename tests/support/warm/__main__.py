"""Run ansible-lint, whose forty syntax checks are each a start of Ansible: python -m support.warm ansible-lint ..."""

import os
import subprocess
import sys

from support.warm import start

folder, _server = start(os.environ, "--lint")
sys.exit(subprocess.call(sys.argv[1:], env={**os.environ, "PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"}))
