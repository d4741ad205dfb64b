"""Putting moves into waves. The moves of a wave are sent together, and the next wave begins when they have finished.

A move is ready once all that it needs is in an earlier wave. Each wave is the first of these that is not empty:

1. The ready moves for which there is room: a free seat, or an address that its last holder has given up.
2. The fewest removals that make room for a ready move.
3. The next kind of move that goes last: removals, one kind of entity at a time, and then approval providers.
"""

from __future__ import annotations

import collections
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from ..api.errors import InputError, listing
from ..engine import ref
from .claims import PLAN, SEAT, Claim
from .moves import Move, Rank, Tie

_INSIDE_OUT = (ref.USER_SERVICE, ref.USER, ref.CONTACT, ref.DISTRIBUTION_GROUP, ref.SERVICE, ref.CUSTOMER)


class CycleError(InputError):
    """Each of some moves needs what another of them holds."""

    def __init__(self, message: str, is_shortage: bool) -> None:
        super().__init__(message)
        self.is_shortage = is_shortage  # none of them frees anything, so there is just too little


class _Trade(NamedTuple):
    """The limited claims that a move takes and frees. A thousand users who change between two plans make just one trade."""

    takes: tuple[Claim, ...]
    frees: tuple[Claim, ...]


class _Room:
    """How many more can take each limited claim, and whose move makes that possible."""

    def __init__(self, room: Mapping[Claim, int]) -> None:
        self._spare = dict(room)  # below zero where a limit is exceeded already
        self._freed_by: dict[Claim, collections.deque[Move]] = {claim: collections.deque() for claim in room}

    def trade(self, move: Move) -> _Trade:
        takes, frees = (tuple(sorted(claim for claim in claims if claim in self._spare)) for claims in (move.takes, move.frees))
        return _Trade(takes, frees)

    def left(self, claim: Claim) -> int:
        return self._spare[claim] + len(self._freed_by[claim])

    def take(self, claim: Claim, move: Move) -> None:
        if self._spare[claim] > 0:
            self._spare[claim] -= 1
        else:
            donor = self._freed_by[claim].popleft()
            move.need(donor, Tie.FINISHED, f"it needs {claim}, which {donor.job.label} has not given up")

    def free(self, claim: Claim, move: Move) -> None:
        if self._spare[claim] < 0:
            self._spare[claim] += 1
        else:
            self._freed_by[claim].append(move)


def into_waves(moves: list[Move], room: Mapping[Claim, int]) -> list[list[Move]]:
    """`room` says how many more can take each limited claim. A move that takes what another frees comes to need that one."""
    queue, waves = _Queue(moves, _Room(room)), []
    while queue.unplaced:
        wave = (
            queue.with_room(swaps_first=True) or queue.making_room() or queue.with_room(swaps_first=False) or queue.going_last()
        )
        if not wave:
            raise queue.deadlock()
        waves.append(queue.place(wave))
    return waves


class _Queue:
    """The moves that are in no wave yet. A swap can take a wave for each user, so no wave looks at all of them."""

    def __init__(self, moves: list[Move], room: _Room) -> None:
        self._room = room
        self.unplaced = {move: place for place, move in enumerate(moves)}
        self._trades = {move: room.trade(move) for move in moves}
        self._seat_trades = collections.Counter(trade for trade in self._trades.values() if _is_between_plans(trade))
        self._unmet = {move: {need.move for need in move.needs} for move in moves}
        self._followers: dict[Move, list[Move]] = {move: [] for move in moves}
        self._ready: dict[_Trade, collections.deque[Move]] = {}  # of the ordinary rank
        self._blocked: dict[Claim, list[_Trade]] = {}  # the ready trades for which there is no room, by what they lack
        self._open: dict[_Trade, None] = {}  # the other ready trades
        self._last: dict[Move, None] = {}  # the ready moves of later ranks
        for move, needed in self._unmet.items():
            for other in needed:
                self._followers[other].append(move)
            if not needed:
                self._make_ready(move)

    def _make_ready(self, move: Move) -> None:
        if move.rank == Rank.ORDINARY:
            self._ready.setdefault(self._trades[move], collections.deque()).append(move)
            self._open[self._trades[move]] = None
        else:
            self._last[move] = None

    def with_room(self, swaps_first: bool) -> list[Move]:
        """A seat that a swap needs is kept for it. The swap gives it back, which a joiner never would."""
        swaps = _swaps(+self._seat_trades) if swaps_first else set()
        kept: collections.Counter[Claim] = collections.Counter()
        wave = []
        for trade in sorted(self._open, key=lambda trade: trade not in swaps):
            waiting = self._ready[trade]
            while waiting and all(self._room.left(claim) > (0 if trade in swaps else kept[claim]) for claim in trade.takes):
                wave.append(waiting.popleft())
                for claim in trade.takes:
                    self._room.take(claim, wave[-1])
            if trade in swaps:
                kept.update(dict.fromkeys(trade.takes, len(waiting)))
            lacking = next((claim for claim in trade.takes if self._room.left(claim) < 1), None)
            if waiting and lacking and trade not in swaps:
                self._blocked.setdefault(lacking, []).append(trade)
            if not waiting or (lacking and trade not in swaps):
                del self._open[trade]
        return wave

    def making_room(self) -> list[Move]:
        short: collections.Counter[Claim] = collections.Counter()
        for trade, waiting in self._ready.items():
            short.update(dict.fromkeys(trade.takes, len(waiting)))
        short.subtract({claim: self._room.left(claim) for claim in short})
        chosen = []
        for move in sorted(self._last, key=self.unplaced.__getitem__):
            if any(short[claim] > 0 for claim in self._trades[move].frees):
                short.subtract(self._trades[move].frees)
                chosen.append(move)
        return _first_kind(chosen)

    def going_last(self) -> list[Move]:
        return _first_kind(list(self._last))

    def place(self, wave: list[Move]) -> list[Move]:
        """Return the wave in the order of the description."""
        wave = sorted(wave, key=self.unplaced.__getitem__)
        for move in wave:
            trade = self._trades[move]
            del self.unplaced[move]
            self._last.pop(move, None)
            if trade in self._seat_trades:
                self._seat_trades[trade] -= 1
            for claim in trade.frees:
                self._room.free(claim, move)
                self._open.update(dict.fromkeys(self._blocked.pop(claim, ())))
            for follower in self._followers[move]:
                self._unmet[follower].remove(move)
                if not self._unmet[follower]:
                    self._make_ready(follower)
        return wave

    def deadlock(self) -> CycleError:
        stuck = [move for move in self.unplaced if not self._unmet[move]] or list(self.unplaced)
        lacking = {move: [claim for claim in self._trades[move].takes if self._room.left(claim) < 1] for move in stuck}
        waits = [f"{move.job.label} needs {listing(claims, ' and ')}" for move, claims in lacking.items() if claims]
        for_seats = any(claim.kind in (SEAT, PLAN) for claims in lacking.values() for claim in claims)
        way_round = "Raise one of those limits by one" if for_seats else "Give one of them a spare UPN or address"
        return CycleError(
            f"These changes wait for each other: {listing(waits or [move.job.label for move in stuck], '; ')}. "
            f"{way_round} in this run, and put that right in the next.",
            is_shortage=not any(self._trades[move].frees for move in self.unplaced),
        )


def _is_between_plans(trade: _Trade) -> bool:
    return bool(trade.takes and trade.frees) and trade.takes[0].kind in (SEAT, PLAN)


def _swaps(trades: Iterable[_Trade]) -> set[_Trade]:
    """The trades that, by way of others, free what they take: Basic to Full is one while somebody goes from Full to Basic."""
    leads_to: dict[Claim, set[Claim]] = {}
    for trade in trades:
        for claim in trade.frees:
            leads_to.setdefault(claim, set()).update(trade.takes)
    swaps = set()
    for trade in trades:
        reached, edge = set(trade.takes), set(trade.takes)
        while edge := {further for claim in edge for further in leads_to.get(claim, ())} - reached:
            reached |= edge
        if reached.intersection(trade.frees):
            swaps.add(trade)
    return swaps


def _first_kind(moves: list[Move]) -> list[Move]:
    """Removals of different kinds never share a wave, so that the failure of one is known before the next is sent."""

    def turn(move: Move) -> tuple[Rank, bool, int]:
        kind = move.job.resource.kind
        return move.rank, move.destroys, _INSIDE_OUT.index(kind) if kind in _INSIDE_OUT else 0

    first = min(map(turn, moves), default=None)
    return [move for move in moves if turn(move) == first]
