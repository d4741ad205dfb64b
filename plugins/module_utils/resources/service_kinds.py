"""What the vendor's guide says of the services that it names. Of any other service, only the server can tell."""

from __future__ import annotations

from ..api.documents import fold

_WITH_INSTANCES = ("crm2011", "sharepoint2010", "sql2005hosting", "winwebhost")
_FOR_CUSTOMERS_ONLY = ("proxy", "adsync", "dns", "mysql", "reseller", "virtualmachine")
_FOR_USERS = ("he", "fss", "hostedappsanddesktops", "citrix", "crm2011", "sharepoint2010")
_WITHOUT_INSTANCES = (
    *_FOR_CUSTOMERS_ONLY,
    *("he", "fss", "hostedappsanddesktops", "citrix", "blackberry5", "lynchosted", "lyncenterprise", "march", "ocs"),
)


def _key(name: str) -> str:
    """Each location's Reseller goes by a full name that begins so."""
    return "reseller" if fold(name).startswith("reseller") else fold(name).replace(" ", "")


def has_instances(name: str) -> bool | None:
    return True if _key(name) in _WITH_INSTANCES else False if _key(name) in _WITHOUT_INSTANCES else None


def is_for_users(name: str) -> bool | None:
    return True if _key(name) in _FOR_USERS else False if _key(name) in _FOR_CUSTOMERS_ONLY else None
