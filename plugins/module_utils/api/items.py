"""An item of a list that lacks what it goes by would pass for another item, or for none."""

from __future__ import annotations

from .documents import Element, text
from .errors import NotShownError

_NAMED = ("instance", "offering", "application", "package", "userplan", "userpackage", "approvalprovider")
_IN_A_PROVIDER = {"group": ("name",), "member": ("username",), "service": ("label",), "subscription": ("name", "access")}


def identified(customer: Element) -> Element:
    """The reply's <customer>, unless such an item is in it."""
    for item in customer.iter(*_NAMED):
        _require(item, ("name",))
    for provider in customer.iterfind("approvalproviders/approvalprovider"):
        for item in provider.iter(*_IN_A_PROVIDER):
            _require(item, _IN_A_PROVIDER[item.tag])
    return customer


def _require(item: Element, tags: tuple[str, ...]) -> None:
    for tag in tags if len(item) else ():  # an empty one may just stand for an empty list
        if not text(item, tag):
            raise NotShownError(f"the <{tag}> of every <{item.tag}>")
