"""What each column of one table holds, judged by its heading, its source and its values."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence

from ...module_utils.resources.user import OPTIONS
from . import cells, standing
from .findings import Findings
from .headings import ACCOUNT_CONTROL, IDENTITY, IGNORED, LISTS, Column, Headings, letters, parse_target
from .recognition import candidates, spellings
from .sheets import Row, column_letters, filled
from .sources import BLOCKED, NOT_OURS, Source

_SAMPLE = 500
_STATES = OPTIONS["state"]["choices"]
_PERSON = re.compile(r"[^\W\d_][^\d_@:\s]*(\s+[^\d_@:\s]+)+")


def is_person(content: str) -> bool:
    return not content.islower() and bool(_PERSON.fullmatch(content))


class Layout:
    def __init__(self, header: Row, rows: Sequence[Row], headings: Headings, findings: Findings) -> None:
        self.header_number = header[0]
        self.header = [cells.trimmed(str(cell)) for cell in header[1]]
        self.rows = rows
        self.headings = headings
        self.columns = self._usual_columns()
        self.ranks = [0] * len(self.header)  # of several columns for one field, the lowest with a value counts
        self.problems: dict[int, tuple[str, str]] = {}  # by column: what is wrong, and the entry for `columns` that cures it
        self.source: Source | None = None
        self.by_sign = False
        self.by_table = False  # whether the source's table was needed. If not, the usual headings mean what they do anywhere.
        self._findings = findings
        self._recognise()
        self._check_names()
        self._check_negation()

    def where(self, number: int, place: int) -> str:
        heading = self.header[place] if place < len(self.header) else ""
        return f"row {number}, column {column_letters(place)}" + (f" ({heading[:60]})" if heading else "")

    def places(self, *options: str) -> list[int]:
        found = [place for place, column in enumerate(self.columns) if column and column.option in options]
        return sorted(found, key=self.ranks.__getitem__)

    def places_headed(self, names: str) -> list[int]:
        return [place for place, heading in enumerate(self.header) if set(spellings(heading)) & set(names.split())]

    def is_given(self, *options: str) -> bool:
        """Whether the option `columns` says where they are."""
        return any(self.headings.given(self.header[place]) for place in self.places(*options))

    def values(self, place: int) -> Iterator[str]:
        """The column's cells, but for blanks and repeated headers."""
        for _number, row in self.rows:
            text = cells.trimmed(str(row[place])) if place < len(row) else ""
            if text and not (text == self.header[place] and self.repeats_header(row)):
                yield text

    def repeats_header(self, row: Sequence[object]) -> bool:
        """As joined files do."""
        pairs = itertools.zip_longest(row, self.header, fillvalue="")
        return all(letters(str(cell)) == letters(heading) for cell, heading in pairs)

    def sample(self, place: int) -> list[str]:
        return list(itertools.islice(self.values(place), _SAMPLE))

    def holds_addresses(self, place: int) -> bool:
        sample = self.sample(place)
        return sum("@" in value for value in sample) * 2 > len(sample)

    def holds_new_addresses(self, place: int) -> bool:
        """As the destination's column does in a migration's list."""
        return standing.side_of_migration(self.header[place]) > 0 and self.holds_addresses(place)

    def mark(self, place: int) -> standing.Mark | None:
        values = list(self.values(place))
        return standing.judge(self.header[place], list(dict.fromkeys(values)), has_blanks=len(values) < len(self.rows))

    @property
    def unread_places(self) -> list[int]:
        """The columns that are passed over, though the option `columns` does not say so."""
        passed_over = [place for place, column in enumerate(self.columns) if column == IGNORED]
        return [place for place in passed_over if not self.headings.given(self.header[place])]

    @property
    def is_export(self) -> bool:
        """Whether a known tool surely wrote it."""
        return self.by_sign or self.by_table

    @property
    def address_is_upn(self) -> bool:
        """Google's users log on with their address, and a list of mailboxes may have nothing else."""
        return self.by_table and not self.places(*IDENTITY) and bool(self.places("primary_email"))

    @property
    def identity_places(self) -> list[int]:
        return self.places("primary_email") if self.address_is_upn else self.places(*IDENTITY)

    def _usual_columns(self) -> list[Column | None]:
        columns = [self.headings.meaning(heading) for heading in self.header]
        # Beside a logon name, Active Directory's "Name" is the person's full name.
        if sum(bool(column and column.field == "name") for column in columns) > 1 and not self.headings.given("name"):
            instead = IGNORED if any(column and column.field == "full_name" for column in columns) else Column("full_name")
            columns = [instead if letters(heading) == "name" else column for heading, column in zip(self.header, columns)]
        return columns

    def _recognise(self) -> None:
        for source, by_sign in candidates(self.header, self.headings):
            columns, ranks = self._columns_of(source)
            # The heading Username tells nothing until its values are seen.
            renamed = [
                place
                for place, (usual, own) in enumerate(zip(self.columns, columns))
                if usual and own and (usual.option, own.option) == ("name", "upn")
            ]
            if not all(self.holds_addresses(place) or (by_sign and not self.sample(place)) for place in renamed):
                continue
            self.source, self.by_sign = source, by_sign
            self.by_table = bool(renamed) or not self._usual_headings_suffice()
            if self.by_table:
                if not by_sign and Column("name") not in columns:
                    self._keep_logons(columns)
                self.columns, self.ranks = columns, ranks
            return

    def _keep_logons(self, columns: list[Column | None]) -> None:
        """A list kept by hand can have an export's headings by chance, with the logons under Name."""
        for place in self.places("name"):
            logons = [name.islower() and " " not in name for name in self.sample(place)]
            if columns[place] == Column("full_name") and logons and all(logons):
                columns[place] = Column("name")

    def _usual_headings_suffice(self) -> bool:
        states = {value.lower() for place in self.places("state") if not self.is_given("state") for value in self.values(place)}
        return (
            all(column or not heading for heading, column in zip(self.header, self.columns))
            and bool(self.places(*IDENTITY))
            and not self._clashes()
            and states <= set(_STATES)
        )

    def _columns_of(self, source: Source) -> tuple[list[Column | None], list[int]]:
        table = {**BLOCKED, **source.takes}
        given = {column.field for heading in self.header if (column := self.headings.given(heading))} - set(LISTS)
        columns, ranks = [], []
        for heading in self.header:
            form = next((form for form in spellings(heading) if form in table), None)
            column = self.headings.given(heading)
            if heading and not column:
                column = parse_target(heading, table[form]) if form else self.headings.meaning(heading) or IGNORED
                if column.field in given or column.option in NOT_OURS:
                    column = IGNORED
            columns.append(column)
            # A column that somebody has added goes before the export's own.
            ranks.append(list(table).index(form) + 1 if form else 0)
        return columns, ranks

    def _clashes(self) -> list[int]:
        keys = [(column.field, rank) if column else None for column, rank in zip(self.columns, self.ranks)]
        return [
            place
            for place, column in enumerate(self.columns)
            if column and column.option and not column.may_repeat and keys[place] in keys[:place]
        ]

    def _check_names(self) -> None:
        """Name and Username may head the logon, the person's name or the UPN."""
        for place in self.places("name"):
            heading = self.header[place]
            if self.headings.given(heading):
                continue
            if self.holds_addresses(place):
                cure = "ignore" if self.places("upn") else "upn"
                self.problems[place] = (
                    "it holds addresses, and a user name cannot hold an @. If they are UPNs, head it upn.",
                    cure,
                )
            elif letters(heading) == "name" and self._holds_people(place):
                instead = "ignore" if self.places("full_name") else "full_name"
                if any(map(self.sample, self.places("upn"))):
                    self.columns[place] = parse_target(heading, instead)
                    self._findings.note(
                        f"the column {heading} holds people's names, so the UPN tells the users apart. "
                        f"If they are logon names, give columns: {{{heading}: name}}."
                    )
                elif self._may_have_another_identity():
                    self.problems[place] = (
                        "it holds people's names, not logon names. Say which column is the name or the UPN. "
                        "If these are the logon names, map this one to name.",
                        instead,
                    )
            elif letters(heading) == "name" and self._holds_proper_nouns(place):
                self._findings.note(
                    f"the column {heading} is taken as the logon name, but may hold first names, surnames or other words. "
                    f"Say which with the option columns, as in {{{heading}: name}} or {{{heading}: first_name}}."
                )

    def _may_have_another_identity(self) -> bool:
        unknown = [place for place, heading in enumerate(self.header) if heading and self.columns[place] is None]
        return any(map(self.sample, unknown)) or any(map(self.holds_addresses, self.places("primary_email")))

    def _holds_proper_nouns(self, place: int) -> bool:
        names = self.sample(place)
        # Scripts such as Chinese have neither capitals nor a space in a name.
        nouns = sum(name.isalpha() and (name.istitle() or name.lower() == name.upper()) for name in names)
        return nouns * 2 > len(names) and (nouns > 1 or bool(self.places("first_name", "last_name")))

    def may_hold_people(self, place: int) -> bool:
        return letters(self.header[place]) in ("name", "username") and not self.headings.given(self.header[place])

    def _holds_people(self, place: int) -> bool:
        # A cell alone in its row may be a note.
        rows = [row for _number, row in self.rows[:_SAMPLE] if sum(map(filled, row)) > 1] or [
            row for _, row in self.rows[:_SAMPLE]
        ]
        names = [cells.trimmed(str(row[place])) for row in rows if place < len(row) and filled(row[place])]
        return bool(names) and sum(map(is_person, names)) * 2 > len(names)

    def _check_negation(self) -> None:
        for place in self.places("enabled"):
            heading, column = self.header[place], self.columns[place]
            if column != Column("enabled") or not standing.says_blocked(heading):
                continue
            own = self._meaning_at_source(heading)
            if own and own.negated:
                self.problems[place] = (
                    "yes means blocked there, so mapping it to enabled would invert everybody.",
                    "not:enabled",
                )
            else:
                self._findings.note(
                    f"the column {heading} is mapped to enabled. If yes means blocked there, map it to not:enabled."
                )

    def _meaning_at_source(self, heading: str) -> Column | None:
        table = {**BLOCKED, **(self.source.takes if self.source else {})}
        return next((parse_target(heading, table[form]) for form in spellings(heading) if form in table), None)

    def settle_other_columns(self, ignore: bool) -> None:
        """Pass over what is empty or may be ignored, and make problems of the rest."""
        self._check_provinces(ignore)
        for place, (heading, column) in enumerate(zip(self.header, self.columns)):
            if heading and column is None:
                if ignore or next(self.values(place), None) is None:
                    self.columns[place] = IGNORED
                else:
                    self.problems[place] = ("unknown heading.", "")
        for place in self._clashes():
            column = self.columns[place] or IGNORED
            self.problems.setdefault(place, (f"an earlier column holds {column.key or column.option} too.", "ignore"))
        self._report_left_out(ignore)

    def _check_provinces(self, ignore: bool) -> None:
        for place in self.places("state") if not self.is_given("state") else ():
            values = set(map(str.lower, self.values(place)))
            if values and values.isdisjoint(_STATES):
                problem = f"none of its values is {' or '.join(_STATES)}, as those of the option state are."
                if ignore:
                    self.columns[place] = IGNORED
                    self._findings.note(f"the column {self.header[place]} is left out: {problem}")
                else:
                    self.problems[place] = (f"{problem} If it means something else, map it with the option columns.", "ignore")

    def _report_left_out(self, ignore: bool) -> None:
        unread = self.unread_places
        lost = [self.header[place] for place in unread if next(self.values(place), None)]
        tells_blocked = bool(self.places("enabled", ACCOUNT_CONTROL))
        if self.source and (self.by_table or (self.by_sign and lost)):
            empty = [f"{len(unread) - len(lost)} that are empty"] if len(unread) - len(lost) > 1 else []
            names = [*lost, *empty] if empty else [self.header[place] for place in unread]
            upn = ", with the address as the UPN" if self.address_is_upn else ""
            blocked = "" if tells_blocked else " No column says who is blocked."
            self._findings.note(f"read as {self.source.title}{upn}. Columns left out: {', '.join(names) or 'none'}.{blocked}")
        present = set(map(self.headings.key, self.header))
        for heading in self.headings.columns if ignore or self.by_table else ():
            if self.headings.key(heading) not in present and self.headings.given(heading) != IGNORED:
                self._findings.note(f"columns maps '{heading}', but there is no such heading. Check its spelling.")
