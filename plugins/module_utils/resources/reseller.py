"""What a reseller can resell, which is not the same as what it has or could have itself."""

from __future__ import annotations

from ..api.documents import Element, flag, fold, text
from ..api.errors import NotShownError
from ..api.provisioning import NOT_PROVISIONED, status_of
from ..caching import cached_property
from ..unknown import advisory
from .scope import BUILT_IN_SERVICES, Scope

RESELLER = "reseller"


def resold_services(reseller: Scope, name: str) -> list[str]:
    """The guide says that a GET of the service Reseller shows them, but not at what depth."""
    listed = [node for node in reseller.get_service(name).iterdescendants("service") if text(node, "name")]
    if not listed:
        raise NotShownError(f"the services in {name} of customer '{reseller.code}'")
    return [text(node, "name") for node in listed if flag(node, "enabled") is not False]


class ResellersRange(Scope):
    """A reseller as the catalogue of its first customer in a location."""

    def __init__(self, reseller: Scope, location: str) -> None:
        super().__init__(reseller.session, reseller.code, reseller.subject)
        self._own = reseller
        self._location = location

    @cached_property
    def _resold(self) -> dict[str, str] | None:
        """The names by their folded form. None if that is not known."""
        rows = self._own.services_by_name
        held = [name for name, row in rows.items() if fold(text(row, "name")) == RESELLER and status_of(row) != NOT_PROVISIONED]
        here = [name for name in held if fold(text(rows[name], "location")) == fold(self._location)]
        if held:
            with advisory(self.session, f"'{self.code}' can resell the services that are described"):
                return {fold(service): service for name in here or held for service in resold_services(self._own, name)}
        return None

    @cached_property
    def _service_rows(self) -> list[Element]:
        rows, resold = self._own.services, self._resold
        return rows if resold is None else [row for row in rows if fold(text(row, "name")) in (*resold, *BUILT_IN_SERVICES)]

    @property
    def other_services(self) -> list[str]:
        own = {fold(text(row, "name")) for row in self._own.services}
        return [name for key, name in (self._resold or {}).items() if key not in own]

    @property
    def as_lender(self) -> str:
        return f"the catalogue of '{self.code}'" + ("" if self._resold is None else ": the services that it can resell")
