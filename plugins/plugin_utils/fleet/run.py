"""Planning all tenants, judging the plans together, and only then carrying them out, side by side."""

from __future__ import annotations

import contextlib
import dataclasses
import itertools
import threading
from collections.abc import Mapping, Sequence
from typing import Any, Callable

from ...module_utils.api.errors import listing
from ...module_utils.session import Session
from ...module_utils.turns import server_of, turns
from .across import Claimants, concerns_others, judge_claims
from .member import Member
from .movers import judge_movers, warn_of_likely_movers
from .order import (
    explain_missing_reseller,
    follow_reseller,
    in_running_order,
    reseller_of,
    resellers_first,
    spread_refusals,
    warn_if_no_reseller,
)
from .servers import Servers

Result = dict[str, Any]


@dataclasses.dataclass
class FleetRun:
    chosen: Sequence[Member]
    others: Sequence[Member]  # the files outside the limit or the slice, which count only for what they name
    arguments: Mapping[str, Any]  # those of cpsm_tenant that all tenants share
    check_mode: bool
    concurrency: int  # requests at once to one server
    tenants_at_once: int
    vaulted: Mapping[str, Sequence[str]]  # what came from Vault in the task's own options
    report: Callable[[str], None] | None = None
    before_writing: Callable[[], None] = lambda: None
    on_result: Callable[[Member, Result], None] = lambda _member, _result: None

    def __post_init__(self) -> None:
        self._servers = Servers(self.concurrency, self.check_mode, self.vaulted, self.report)

    def results(self) -> dict[str, Result]:
        """By code. A tenant's failure is its result."""
        for member in self.chosen:
            member.read(self.arguments)
        with contextlib.ExitStack() as held:
            held.callback(self._servers.close)
            by_server = self._servers.connect(self.chosen)
            if not self.check_mode:
                self._take_turns(by_server, held)
            for url, members in by_server.items():
                self._plan(members)
                self._judge(members, url)
            ordered = in_running_order(self.chosen)
            for member in ordered:
                member.check()
            spread_refusals(ordered)
            self.before_writing()
            results = self._carry_out(ordered)
        return {member.code: results[member] for member in self.chosen}

    def _take_turns(self, by_server: Mapping[str, Sequence[Member]], held: contextlib.ExitStack) -> None:
        """In the order of the servers, so that two fleets cannot wait for each other."""
        for _server, group in itertools.groupby(sorted(by_server, key=server_of), key=server_of):
            urls = list(group)
            members = [member for url in urls for member in by_server[url]]
            codes = [member.code for member in members]
            held.enter_context(turns(urls[0], codes, members[0].options["wait_timeout"], self.report))

    def _side_by_side(self, members: Sequence[Member], work: Callable[[Member], None], at_once: int, doing: str) -> None:
        count = itertools.count(1)

        def one(member: Member) -> None:
            work(member)
            self._servers.progress(f"{doing} {next(count)} of {len(members)} tenants")

        if members and members[0].session:  # for its threads, which do not outlast Ctrl-C
            Session(members[0].session.client, {"concurrency": at_once}, self.check_mode).each(one, members)

    def _plan(self, members: Sequence[Member]) -> None:
        estates = {member.session.estate for member in members if member.session}
        for some in resellers_first(members):
            self._side_by_side(some, Member.plan, min(self.concurrency, self.tenants_at_once), "planned")
            for member in some:
                if member.run and member.run.tenant.customer and member.run.tenant.customer.step:
                    for estate in estates:
                        estate.planned_resellers[member.key] = member.run.tenant.scope
        for estate in estates:
            estate.planned_resellers.clear()  # from here on, the server shows them

    def _judge(self, members: Sequence[Member], url: str) -> None:
        files = {member.key: member for member in (*self.others, *members)}
        for member in members:
            if reseller := reseller_of(member, files):
                follow_reseller(member, reseller)
                warn_if_no_reseller(member, reseller)
                explain_missing_reseller(member, reseller, "was refused" if reseller.error else "is not part of this run")
        concerned = [member for member in members if concerns_others(member)]
        if not concerned:
            return
        claimants = self._claimants(url)
        problems: dict[Member, list[str]] = {}
        faulty = [other.label for other in claimants.by_code.values() if other.error and other not in claimants.chosen]
        for member in concerned:
            if faulty and member.session:
                member.session.warn(f"Its domains and UPNs were not compared with {listing(faulty)}, whose files are faulty.")
            with member.attempting():
                problems[member] = [*judge_claims(member, claimants), *judge_movers(member, claimants)]
        warn_of_likely_movers(concerned, claimants)
        for member in concerned:
            if problems.get(member):
                member.refuse(problems[member])

    def _claimants(self, url: str) -> Claimants:
        """Only now are the files outside the run read, as most runs take nothing that they could name."""
        for other in self.others:
            if not (other.connection or other.error):
                other.read(self.arguments, is_planned=False)

        def here(members: Sequence[Member]) -> list[Member]:
            """One whose server is not known may be on this one."""
            return [member for member in members if not member.connection or member.connection.url.lower() == url]

        return Claimants(here(self.chosen), here(self.others))

    def _carry_out(self, ordered: Sequence[Member]) -> dict[Member, Result]:
        results: dict[Member, Result] = {}
        ended = {member: threading.Event() for member in ordered}

        def finish(member: Member) -> None:
            try:
                # Those were started earlier, so this cannot use up all the threads.
                for earlier in () if member.error else member.waits_for:
                    ended[earlier].wait()
                results[member] = member.finish()
                self.on_result(member, results[member])
            finally:
                ended[member].set()

        writing = [member for member in ordered if member.moves and not (member.error or self.check_mode)]
        for member in ordered if self.check_mode else set(ordered).difference(writing):
            finish(member)
        self._side_by_side(writing, finish, self.tenants_at_once, "finished")
        return results
