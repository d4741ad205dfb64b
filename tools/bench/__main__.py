"""Measure the figures of docs/speed.md. Each run is a real ansible-playbook against a simulator in another process."""

from __future__ import annotations

import argparse

from .adopt import adopt
from .fleets import fleet_large, fleet_new, fleet_plan, fleet_wait
from .rules import rules
from .tenants import fleet, large, wait
from .usage import usage
from .users import loop, replay, scale, thousand


def main() -> None:
    works = {
        work.__name__: work
        for work in (
            loop,
            thousand,
            replay,
            scale,
            large,
            rules,
            adopt,
            fleet,
            fleet_plan,
            fleet_large,
            fleet_new,
            fleet_wait,
            wait,
            usage,
        )
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", nargs="+", choices=works, default=list(works))
    parser.add_argument("--dialect", nargs="+", choices=("plain", "awkward"), default=["plain", "awkward"])
    arguments = parser.parse_args()
    for name in arguments.work:
        for dialect in arguments.dialect:
            print(f"{name:<12}{dialect:<9}{works[name](dialect)}", flush=True)


if __name__ == "__main__":
    main()
