"""Start or stop the simulator. Run it as `python -m simulator` in the folder above this one."""

from __future__ import annotations

import argparse
import base64
import http.client
import json
import os
import sys
import threading
import time

from .model import PASSWORD, USERNAME
from .server import STOP_PAGE, Simulator
from .switches import ALL_DIALECTS, dialect


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="simulator", description="A simulated CPSM server on 127.0.0.1. Its state is lost when it stops."
    )
    parser.add_argument("--dialect", choices=ALL_DIALECTS, default="plain")
    parser.add_argument("--port", type=int, default=0, help="default: a free one")
    parser.add_argument("--latency", type=float, default=0.0, help="seconds added to each request")
    parser.add_argument("--provisioning-seconds", type=float, help="how long provisioning takes; 0 is instant in every dialect")
    parser.add_argument("--detach", action="store_true", help="print the connection as JSON and go on in the background")
    parser.add_argument(
        "--idle-timeout", type=float, default=3600.0, help="with --detach, stop after so many seconds without a request"
    )
    parser.add_argument("--stop", action="store_true", help="stop the simulator on --port")
    return parser.parse_args()


def _stop(port: int) -> None:
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=10)
    token = base64.b64encode(f"{USERNAME}:{PASSWORD}".encode()).decode()
    try:
        connection.request("POST", STOP_PAGE, headers={"Authorization": f"Basic {token}"})
        connection.getresponse().read()
    except ConnectionRefusedError:
        print(f"No simulator runs on port {port}.")


def _stop_when_idle(simulator: Simulator, seconds: float) -> None:
    while (left := simulator.last_request + seconds - time.monotonic()) > 0:
        time.sleep(left)
    simulator.shutdown()


def _detach() -> None:
    sys.stdout.flush()
    if os.fork():
        os._exit(0)
    os.setsid()
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in range(3):
        os.dup2(nowhere, stream)


def main() -> None:
    arguments = _arguments()
    if arguments.stop:
        _stop(arguments.port)
        return
    switches = dialect(arguments.dialect)
    switches.latency = arguments.latency
    if arguments.provisioning_seconds is not None:
        switches.provisioning_seconds, switches.provisioning_requests = arguments.provisioning_seconds, 0
    try:
        simulator = Simulator(switches, arguments.port)
    except (OSError, OverflowError) as error:
        sys.exit(f"Cannot listen on port {arguments.port}: {error}. Choose another port.")
    variables = {"CPSM_URL": simulator.url, "CPSM_USERNAME": USERNAME, "CPSM_PASSWORD": PASSWORD}
    if arguments.detach:
        print(json.dumps({"port": simulator.server_address[1], "environment": variables}))
        _detach()
        threading.Thread(target=_stop_when_idle, args=(simulator, arguments.idle_timeout), daemon=True).start()
    else:
        print("The simulator runs until Ctrl-C. In another shell:")
        print("export", *(f"{name}={value}" for name, value in variables.items()), flush=True)
    try:
        simulator.serve_forever(poll_interval=0.05)
    except KeyboardInterrupt:
        print()


if __name__ == "__main__":
    main()
