"""A simulator in another process, and real ansible-playbook runs against it."""

from __future__ import annotations

import contextlib
import dataclasses
import json
import os
import pathlib
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from typing import Any

import requests

SIMULATOR_FOLDER = pathlib.Path(__file__).resolve().parents[2] / "plugins/plugin_utils"
EXCHANGE = {"name": "HE", "user_plans": ["Ex Basic"]}


@dataclasses.dataclass
class Run:
    seconds: float
    megabytes: float


@dataclasses.dataclass
class Server:
    environment: dict[str, str]
    folder: pathlib.Path

    @property
    def login(self) -> tuple[str, str]:
        return self.environment["CPSM_USERNAME"], self.environment["CPSM_PASSWORD"]

    @property
    def api_url(self) -> str:
        return f"{self.environment['CPSM_URL']}/cortexapi/default.aspx"

    def log(self) -> list[dict[str, Any]]:
        return list(requests.get(f"{self.environment['CPSM_URL']}/simulator/requests", auth=self.login, timeout=60).json())

    def actions(self) -> list[str]:
        return [exchange["action"] for exchange in self.log()]

    def http(self) -> requests.Session:
        session = requests.Session()
        session.auth, session.trust_env = self.login, False
        return session

    def write(self, name: str, content: Any) -> str:
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        return str(path)

    def playbook(self, *arguments: str, watch_memory: bool = False, fails: bool = False) -> Run:
        output, peak = self.folder / "output.txt", 0.0
        start = time.perf_counter()
        with output.open("w") as file:
            process = subprocess.Popen(
                ["ansible-playbook", *arguments],
                env={**os.environ, **self.environment},
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=file,
            )
            while watch_memory and process.poll() is None:
                peak = max(peak, megabytes(process.pid))
                time.sleep(0.1)
            if bool(process.wait()) != fails:
                sys.exit(output.read_text()[-3000:])
        return Run(time.perf_counter() - start, peak)

    def task(self, task: dict[str, Any]) -> float:
        return self.playbook(self.write("play.yml", [{"hosts": "localhost", "gather_facts": False, "tasks": [task]}])).seconds

    def onboard(self, count: int, watch_memory: bool = False) -> Run:
        description = {**tenant("ACME"), "tenant_users_file": self.roster(count)}
        return self.playbook(
            "cloudportal.cpsm.onboard", "-e", "@" + self.write("acme.yml", description), watch_memory=watch_memory
        )

    def roster(self, count: int) -> str:
        rows = (f"u{number},u{number}@acme.example,Secret-{number}x,Ex Basic\n" for number in range(count))
        return self.write("staff.csv", "name,upn,password,service:HE\n" + "".join(rows))


def megabytes(pid: int) -> float:
    """The proportional set size of a process and its descendants, which counts shared pages once. Linux only."""
    try:
        lines = pathlib.Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        children = [
            int(child)
            for task in pathlib.Path(f"/proc/{pid}/task").iterdir()
            for child in (task / "children").read_text().split()
        ]
    except OSError:
        return 0.0
    return sum(int(line.split()[1]) for line in lines if line.startswith("Pss:")) * 1024 / 1e6 + sum(map(megabytes, children))


def tenant(code: str) -> dict[str, Any]:
    domain = f"{code.lower()}.example"
    customer = {"name": code, "full_name": code, "contact_name": "IT", "contact_email": f"it@{domain}", "primary_domain": domain}
    return {"tenant_customer": customer, "tenant_services": [EXCHANGE]}


@contextlib.contextmanager
def simulator(dialect: str, latency: float = 0.0, provisioning: float = 0.0) -> Iterator[Server]:
    command = [sys.executable, "-m", "simulator"]
    options = ["--detach", "--dialect", dialect, "--latency", str(latency), "--provisioning-seconds", str(provisioning)]
    started = json.loads(subprocess.check_output([*command, *options], cwd=SIMULATOR_FOLDER))
    try:
        with tempfile.TemporaryDirectory() as folder:
            yield Server({**started["environment"], "no_proxy": "127.0.0.1"}, pathlib.Path(folder))
    finally:
        subprocess.run([*command, "--stop", "--port", str(started["port"])], cwd=SIMULATOR_FOLDER, check=True)
