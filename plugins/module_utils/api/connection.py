"""Where the server is and how to reach it."""

from __future__ import annotations

import base64
import dataclasses
import ipaddress
import os
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlsplit

from .errors import InputError

API_PAGE = "/cortexapi/default.aspx"

ENVIRONMENT = {
    "api_url": "CPSM_URL",
    "api_username": "CPSM_USERNAME",
    "api_password": "CPSM_PASSWORD",
    "validate_certs": "CPSM_VALIDATE_CERTS",
    "ca_path": "CPSM_CA_PATH",
    "api_timeout": "CPSM_TIMEOUT",
    "api_retries": "CPSM_RETRIES",
}


@dataclasses.dataclass(frozen=True)
class Connection:
    url: str
    username: str
    password: str = dataclasses.field(repr=False)
    verify: bool | str
    timeout: float
    retries: int

    @classmethod
    def from_options(cls, options: Mapping[str, Any]) -> Connection:
        missing = [name for name in ("api_url", "api_username", "api_password") if not options.get(name)]
        if missing:
            raise InputError(
                f"The connection is not set up: give {', '.join(missing)}, "
                f"or set {', '.join(ENVIRONMENT[name] for name in missing)} in the environment."
            )
        if options["api_timeout"] <= 0 or options["api_retries"] < 0:
            raise InputError("api_timeout must be above 0, and api_retries must be 0 or more.")
        url = api_address(options["api_url"])
        return cls(
            url=url,
            username=options["api_username"],
            password=options["api_password"],
            verify=url.startswith("https:") and options["validate_certs"] and _trusted(options.get("ca_path")),
            timeout=options["api_timeout"],
            retries=options["api_retries"],
        )

    @property
    def token(self) -> str:
        return base64.b64encode(f"{self.username}:{self.password}".encode()).decode()

    @property
    def exposes_password(self) -> bool:
        parts = urlsplit(self.url)
        try:
            loopback = ipaddress.ip_address(parts.hostname or "").is_loopback
        except ValueError:
            loopback = parts.hostname == "localhost"
        return parts.scheme == "http" and not loopback


def api_address(given: str) -> str:
    given = given.strip()
    if "@" in given:
        raise InputError("api_url must not hold a user name or password. Use api_username and api_password.")
    try:
        parts = urlsplit(given if "://" in given else f"https://{given}")
        valid = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        valid = False
    if not valid:
        raise InputError(f"api_url '{given}' is not a web address. Give one such as https://cpsm.example.")
    path = parts.path.rstrip("/")
    if not path:
        parts = parts._replace(path=API_PAGE)
    elif path.lower().endswith("/cortexapi"):
        parts = parts._replace(path=f"{path}/default.aspx")
    return parts.geturl()


def _trusted(ca_path: str | None) -> bool | str:
    path = ca_path or os.environ.get("REQUESTS_CA_BUNDLE") or os.environ.get("CURL_CA_BUNDLE")
    if path and not os.path.exists(path):
        raise InputError(f"The CA bundle {path} does not exist. Correct ca_path (or REQUESTS_CA_BUNDLE).")
    return path or True
