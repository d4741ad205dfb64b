"""The HTTP client: one kept-alive session, in which reads are retried and writes never are."""

from __future__ import annotations

import contextlib
import re
import socket
import time
import urllib.request
import warnings
from collections.abc import Mapping
from typing import Callable

from ..caching import cached_property
from . import documents, pauses
from .connection import Connection
from .cookies import Cookies
from .documents import Element, element, text
from .echoes import Echoes
from .errors import (
    ACCESS_ADVICE,
    LOGIN_ADVICE,
    AccessError,
    ApiError,
    CpsmError,
    DeniedError,
    LostAnswerError,
    TimedOutError,
    TooLargeError,
)

try:
    import requests
except ImportError:
    HAS_REQUESTS = False
else:
    HAS_REQUESTS = True

MAX_CONCURRENCY = 32
READS = ("FIND", "GET")

Headers = Mapping[str, str]

_WEB_PAGE = re.compile(rb"<(?:!doctype\s+html|html)[\s>]", re.IGNORECASE)
_CHECK_URL = "Check that api_url is the API page (usually /cortexapi/default.aspx), not the panel or a login page."


def request(action: str, *entities: Element) -> Element:
    return element("request", *entities, version="1.0", action=action)


class Client:
    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.echoes = Echoes(connection.password, connection.token)
        self.observer: Callable[[Element, int, bytes], None] | None = None
        self.slots: contextlib.AbstractContextManager[object] = contextlib.nullcontext()  # may limit the requests at once
        self._rejected_login: CpsmError | None = None
        self._login_has_worked = False
        self._quiet_until = 0.0  # as Retry-After asked; it holds for every thread
        # No requests.Session: it lets the environment override `verify` and our login, shares all cookies,
        # and reads a redirect's whole body, past any limit, even with redirects off.
        self._adapter = requests.adapters.HTTPAdapter(pool_maxsize=MAX_CONCURRENCY)
        self._cookies = Cookies()
        self._proxies = _proxies(connection.url)
        self._headers = {
            **requests.utils.default_headers(),
            "Authorization": f"Basic {connection.token}",
            "Content-Type": "text/xml; charset=utf-8",
            "User-Agent": "ansible-cloudportal.cpsm",
        }
        if not connection.verify:
            warnings.filterwarnings("ignore", message="Unverified HTTPS request")

    def close(self) -> None:
        self._adapter.close()

    def find(self, entity: Element) -> Element:
        return self.read(request("FIND", entity))

    def get(self, entity: Element) -> Element:
        return self.read(request("GET", entity))

    def read(self, document: Element, timeout: float | None = None, divisible: bool = False) -> Element:
        """A `divisible` read is not repeated after a time-out, as the caller will ask for less."""
        for attempt in range(self.connection.retries):
            try:
                return self.send(document, timeout)
            except LostAnswerError as error:
                if divisible and isinstance(error, TimedOutError):
                    raise
            except ApiError as error:
                # A classified error is final under any status; an unclassified 5xx may pass.
                if error.name != "Unknown" or error.http_status < 500:
                    raise
            time.sleep(pauses.before_retry(attempt))
        return self.send(document, timeout)

    def send(self, document: Element, timeout: float | None = None) -> Element:
        """Send once, and return the <response> element."""
        if self._rejected_login:
            raise self._rejected_login
        if (left := self._quiet_until - time.monotonic()) > 0:
            time.sleep(left)
        self.echoes.note_request(document)
        with self.slots:
            status, headers, body = self._post(documents.serialize(document), timeout or self.connection.timeout)
        if status >= 400 and "Retry-After" in headers:
            pause = pauses.asked_for(headers["Retry-After"], headers.get("Date", ""))
            self._quiet_until = max(self._quiet_until, time.monotonic() + pause)
        if self.observer:
            self.observer(document, status, body)
        try:
            return self._interpret(status, headers, body)
        except CpsmError as error:
            if not error.rejects_login:
                raise
            if isinstance(error, AccessError) and self._login_has_worked and document.find("identity") is None:
                # HTTP 401 also stands for a missing right. If the password has just changed, this raises in turn.
                self.get(element("identity"))
                raise DeniedError from None
            self._rejected_login = error
            raise

    @cached_property
    def _blank_request(self) -> requests.PreparedRequest:
        """Checking the URL and the headers takes a sixth of a small request's time, so it is done once."""
        return requests.Request("POST", self.connection.url, self._headers).prepare()

    def _post(self, body: bytes, timeout: float) -> tuple[int, Headers, bytes]:
        url = self.connection.url
        try:
            with self._cookies.lend() as jar:
                prepared = self._blank_request.copy()
                prepared.prepare_cookies(jar)
                prepared.prepare_body(body, None)
                with self._adapter.send(
                    prepared, stream=True, timeout=timeout, verify=self.connection.verify, proxies=self._proxies
                ) as response:
                    requests.cookies.extract_cookies_to_jar(jar, prepared, response.raw)
                    return response.status_code, response.headers, _limited_body(response)
        except requests.exceptions.ProxyError as error:
            raise LostAnswerError(
                f"The proxy did not pass the request on to {url}: {_cause(error)}. Check https_proxy and no_proxy."
            ) from None
        except (OSError, ValueError) as error:
            if isinstance(error, requests.Timeout) or isinstance(_innermost(error), socket.timeout):
                # A connection that never opened says nothing about the request's size.
                raise (LostAnswerError if isinstance(error, requests.ConnectTimeout) else TimedOutError)(
                    f"{url} did not answer within {timeout:g} seconds. Check the server's load, or raise api_timeout."
                ) from None
            cause = _cause(error)
            if isinstance(error, requests.exceptions.SSLError) and "certificate" in cause.lower():
                raise AccessError(
                    f"The certificate of {url} was not accepted: {cause}. "
                    "Use the host name that the certificate is for, and give its CA's certificate in ca_path.",
                    "CertificateRejected",
                ) from None
            raise LostAnswerError(
                f"The connection to {url} failed: {cause}. Check api_url, the network and the server."
            ) from None

    def _interpret(self, status: int, headers: Headers, body: bytes) -> Element:
        url = self.connection.url
        if 300 <= status < 400:
            raise AccessError(
                f"{url} redirects to {headers.get('Location') or 'another page'} (HTTP {status}). A redirect is never "
                "followed, as it would drop the request. If that address is the API page, put it in api_url.",
                "Redirected",
                status,
            )
        reply, problem = _parse_reply(body, status)
        if reply is not None:
            self.echoes.mask_reply(reply)
            self._login_has_worked |= status != 401
            error = reply.find("error")
            if error is not None:
                code = text(error, "id")
                raise ApiError(int(code) if re.fullmatch("[0-9]{1,9}", code) else 0, text(error, "message"), status)
            if status == 200:
                return reply
        if status == 401 and (schemes := _offered_instead_of_basic(headers)):
            raise AccessError(
                f"{url} offers only {' and '.join(schemes)} for logging in (HTTP 401): Basic authentication is switched off. "
                "Have it enabled in IIS for the CortexAPI application, and check that api_url is that application.",
                "NotAuthenticated",
                status,
            )
        if status == 401:
            raise AccessError(f"{url} rejected the login (HTTP 401). {LOGIN_ADVICE} {ACCESS_ADVICE}", "NotAuthenticated", status)
        if status == 403:
            raise AccessError(f"{url} denied access (HTTP 403). {ACCESS_ADVICE}", "NotAuthorized", status)
        if status == 413:
            raise TooLargeError(url)
        if status in (408, 504):
            raise TimedOutError(f"{url} answered HTTP {status}, a time-out. Check the server's load, then run again.", status)
        if status == 429:
            raise LostAnswerError(f"{url} answered HTTP 429: too many requests. Use fewer forks, or run again later.", status)
        if status >= 500:
            raise LostAnswerError(f"{url} answered HTTP {status}. Check that the server is up, then run again.", status)
        if status != 200:
            raise AccessError(f"{url} answered HTTP {status}. {_CHECK_URL}", "HttpError", status)
        raise LostAnswerError(f"{url} did not send an API reply: {problem}. {_CHECK_URL}", status)


def _proxies(url: str) -> dict[str, str]:
    """From the environment alone: asking macOS for its own settings can crash Ansible's forked worker."""
    proxies = urllib.request.getproxies_environment()
    # Python turns to the system's list of exceptions only where the environment names no proxy.
    return proxies if proxies and not requests.utils.should_bypass_proxies(url, no_proxy=None) else {}


def _offered_instead_of_basic(headers: Headers) -> list[str]:
    challenges = re.sub('"[^"]*"', "", headers.get("WWW-Authenticate", "")).split(",")
    schemes = {challenge.strip().partition(" ")[0].lower() for challenge in challenges}
    return [] if "basic" in schemes else [name for name in ("Negotiate", "NTLM") if name.lower() in schemes]


def _parse_reply(body: bytes, status: int) -> tuple[Element | None, str]:
    """The <response> element, or else what came in its place."""
    if not body.strip():
        return None, "the body is empty"
    if _WEB_PAGE.search(body[:1024]) and b"<response" not in body[:1024]:
        return None, "it is a web page"
    try:
        root = documents.parse(body)
    except documents.MalformedError as error:
        return None, str(error)
    except documents.UnsafeDocumentError as error:
        if status != 200:
            return None, str(error)
        raise _refused(str(error), status) from None
    return (root, "") if root.tag == "response" else (None, "it is not a <response> document")


def _limited_body(response: requests.Response) -> bytes:
    body = bytearray()
    for chunk in response.iter_content(2**16):
        body += chunk
        if len(body) > documents.MAX_BYTES:
            raise _refused(f"it is larger than {documents.MAX_BYTES // 2**20} MiB", response.status_code)
    return bytes(body)


def _refused(reason: str, status: int) -> AccessError:
    return AccessError(f"The server's reply was refused: {reason}. Ask for less at once. {_CHECK_URL}", "ReplyRefused", status)


def _innermost(error: BaseException) -> BaseException:
    """Without the layers that requests and urllib3 wrap around it."""
    while (inner := error.__cause__ or error.__context__) is not None:
        error = inner
    return error


def _cause(error: BaseException) -> str:
    error = _innermost(error)
    return str(error) or type(error).__name__
