"""Finding one user, who is then known by the server's own name and addresses."""

from __future__ import annotations

from ..api.documents import Element, fold, text
from ..api.errors import CpsmError, InputError
from ..engine.plan import Goal
from ..engine.resource import Job
from ..engine.results import at_rest
from ..resources.directory import Directory
from ..resources.recipient import USER, addresses_in
from ..resources.user import Users


class NoSuchUserError(InputError):
    pass


def find_user(users: Users, reference: str) -> Job:
    """By name, UPN or any address. Text that fits two users is an error. Contacts and groups play no part."""
    if "@" in reference:
        name = _holder_of(users, reference)
    else:
        row = users.directory.lookup(reference)
        name = None if row is None else text(row, "name")
    job = at_rest(Job(users, f"User '{name}'", Goal({}), name=name)) if name else None
    if job is None or job.entity is None:
        raise NoSuchUserError(
            f"Customer '{users.scope.code}' has no user '{reference}'.{users.book.suggestion(reference, (USER,))}"
        )
    return job


def _holder_of(users: Users, address: str) -> str | None:
    """It takes a read of every user to know whose address it is. A UPN must find its user even if that fails."""
    try:
        found = users.book.find(address, (USER,))
    except CpsmError as error:
        if isinstance(error, InputError) or error.rejects_login:
            raise
        row = Directory(users.scope).lookup(address)
        if row is None:
            raise
        users.session.warn(f"{address} is taken as the UPN of {text(row, 'name')}. The other users could not be read. {error}")
        return text(row, "name")
    return found.name if found else None


def mail_identities(user: Job) -> list[str]:
    """What a group's list may show for the user, the likeliest first."""
    values = user.entity.values if user.entity else {}
    return addresses_in(values) or [values["upn"]]


def stands_for(item: Element, user: Job) -> bool:
    """Whether an item of a group's list is the user. One without a mailbox may show only its path."""
    if address := text(item, "email"):
        return fold(address) in map(fold, mail_identities(user))
    return f"/cn={fold(user.name or '')}," in f"/{fold(text(item, 'path'))}"
