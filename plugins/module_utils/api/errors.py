"""Every failure that the collection reports, and the API's error codes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

ERROR_NAMES = (
    "Unknown",
    "CustomerError",
    "TemplateNotFound",
    "InvalidXmlFormat",
    "InvalidObject",
    "InvalidAction",
    "InvalidNewCustomer",
    "InvalidUnlimited",
    "InvalidNumericDelta",
    "InvalidNumericType",
    "InvalidService",
    "NotAuthenticated",
    "NotAuthorized",
    "ReportError",
    "ReportNotFound",
    "InvalidUser",
    "UserNotFound",
    "InvalidStatus",
    "InvalidReference",
    "InvalidProperty",
    "LocationNotFound",
    "ServiceNotFound",
    "RoleNotFound",
    "CitrixItemNotFound",
    "CitrixItemInUse",
    "CitrixCollectionNotFound",
    "CitrixCollectionInvalid",
    "LocationError",
    "TokenNotFound",
    "BrandTypeNotFound",
    "BrandNameNotFound",
    "HMCNotValid",
    "InvalidBoolean",
    "InvalidKey",
    "CustomerNotFound",
    "PasswordNeverExpiredNotAllowed",
    "InvalidAccountExpiration",
    "InvalidPasswordExpiration",
    "InvalidInteger",
)

LOGIN_ADVICE = (
    "Check api_username (it includes the customer suffix, as in api_CSP) and api_password, and that the account "
    "is neither locked nor expired. The login was not tried again, so as not to lock the account."
)
ACCESS_ADVICE = "Check that the API user has a security role with the API Access permission, and rights over this customer."

_ADVICE = {
    "Unknown": "The server's own log may say more. A rerun is safe.",
    "NotAuthenticated": LOGIN_ADVICE,
    "NotAuthorized": ACCESS_ADVICE,
    "ReportError": "Check the report's parameters, and its connection string on the server.",
    "ReportNotFound": "List the reports with cpsm_info and gather=reports.",
    "UserNotFound": "List the users with cpsm_info and gather=users.",
    "InvalidProperty": "List the properties with cpsm_info and detail=all.",
    "LocationNotFound": "List the locations with cpsm_info and gather=locations.",
    "ServiceNotFound": "Check that the service is configured in the customer's location and offered by its reseller.",
    "RoleNotFound": "List the customer's roles with cpsm_info, gather=customers and detail=full.",
    "CitrixItemInUse": "Take the item from its users first.",
    "LocationError": "Remove the location's customers first.",
    "CustomerNotFound": "List the customers with cpsm_info and gather=customers.",
    "PasswordNeverExpiredNotAllowed": "Set password_policy.allow_never_expires on the customer first.",
}

_MOST_LISTED = 60


class CpsmError(Exception):
    """A failure with a message for the user. `details` join the task's result."""

    def __init__(self, message: str, **details: Any) -> None:
        super().__init__(message)
        self.details = details

    @property
    def rejects_login(self) -> bool:
        return bool(self.details.get("error", {}).get("name") == "NotAuthenticated")


class InputError(CpsmError):
    """The task asks for something wrong or unsafe."""


class ReplyError(CpsmError):
    """The server answered, but not in the shape that we rely on."""

    def __init__(self, problem: str) -> None:
        super().__init__(
            f"{problem} Check that api_url is the API page itself and that no proxy rewrites the request. "
            "The playbook cloudportal.cpsm.selftest shows where this server differs from what is expected."
        )


class NotShownError(CpsmError):
    """A reply lacks something that was asked for, which is not the same as saying that there is none."""

    def __init__(self, what: str) -> None:
        super().__init__(f"The server does not show {what}. The playbook cloudportal.cpsm.selftest says what that costs.")


class ApiError(CpsmError):
    """CPSM understood the request and refused it."""

    def __init__(self, code: int, message: str, http_status: int) -> None:
        self.code = code
        self.name = ERROR_NAMES[code] if 0 <= code < len(ERROR_NAMES) else "Undocumented"
        self.message = message
        self.http_status = http_status
        advice = _ADVICE.get(self.name, "Correct that and run again.")
        super().__init__(
            f"CPSM answered with error {code} ({self.name}): {message.rstrip('. ')}. {advice}",
            error={"id": code, "name": self.name, "message": message, "http_status": http_status},
        )


class DeniedError(ApiError):
    """The login works, but the web server answered one request with its own page for HTTP 401."""

    def __init__(self) -> None:
        super().__init__(
            ERROR_NAMES.index("NotAuthorized"), "The login works, but the API user lacks a right for this request", 401
        )
        self.args = (f"CPSM answered HTTP 401 (NotAuthorized): {self.message}. {ACCESS_ADVICE}",)
        self.details["error"]["id"] = None


class AccessError(CpsmError):
    """The request never reached the API, and sending it again will not help."""

    def __init__(self, message: str, name: str, http_status: int | None = None) -> None:
        super().__init__(message, error={"id": None, "name": name, "message": message, "http_status": http_status})


class TooLargeError(AccessError):
    """The web server turned the request away for its size. A smaller one may pass."""

    def __init__(self, url: str) -> None:
        super().__init__(
            f"{url} refused the request as too large (HTTP 413). Raise the web server's limit, or send less at once.",
            "HttpError",
            413,
        )


class LostAnswerError(CpsmError):
    """No usable answer came, so the server may or may not have acted."""

    def __init__(self, message: str, http_status: int | None = None) -> None:
        super().__init__(message, error={"id": None, "name": "NoAnswer", "message": message, "http_status": http_status})


class TimedOutError(LostAnswerError):
    """The request arrived, but took too long. A smaller one may pass."""


def listing(names: Iterable[object], separator: str = ", ") -> str:
    """Join names for a message, cutting a long list short."""
    shown = [str(name) for name in names]
    if len(shown) > _MOST_LISTED:
        shown[_MOST_LISTED:] = [f"and {len(shown) - _MOST_LISTED} more"]
    return separator.join(shown) or "none"


def together(problems: list[str]) -> str:
    """Word several problems as one message."""
    if len(problems) == 1:
        return problems[0]
    return f"{len(problems)} problems:\n" + "\n".join(f"- {problem}" for problem in problems)


def separately(message: str) -> list[str]:
    """The reverse of `together`."""
    return message.split("\n- ")[1:] or [message]


def by_cause(problems: Iterable[tuple[str, object]]) -> list[str]:
    """One line for each cause, with all that it applies to, so that a thousand users do not make a thousand lines."""
    labels: dict[str, list[str]] = {}
    for label, cause in problems:
        labels.setdefault(str(cause), []).append(label)
    return [f"{listing(affected, '; ')}: {cause}" for cause, affected in labels.items()]
