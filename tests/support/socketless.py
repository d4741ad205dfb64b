"""Hands a request to the simulator's own handler without a socket, which saves about half of a test's time."""

import http.client
import io
import types

import requests

_over_http = requests.adapters.HTTPAdapter.send
SERVERS = {}  # by URL: the simulators that may be called directly


def send(adapter, request, **options):
    """Stands in for HTTPAdapter.send. Whatever concerns the network itself still goes over it."""
    server = SERVERS.get(request.url.removesuffix(request.path_url))
    if server is None or options.get("proxies") or server.faults or server.standing_fault or server.api.switches.latency:
        return _over_http(adapter, request, **options)
    return _answer(server, request)


def _answer(server, request):
    response, reply_headers = requests.Response(), http.client.HTTPMessage()
    handler = object.__new__(server.RequestHandlerClass)  # its constructor would read from a socket
    handler.server, handler.path, handler.headers = server, request.path_url, request.headers
    handler.rfile, handler.wfile = io.BytesIO(request.body), io.BytesIO()
    handler.close_connection = False
    handler.send_response = lambda status: setattr(response, "status_code", status)
    handler.send_header = reply_headers.set_raw
    handler.end_headers = lambda: None
    getattr(handler, f"do_{request.method}")()

    for name, value in reply_headers.raw_items():
        response.headers[name] = f"{response.headers[name]}, {value}" if name in response.headers else value
    response.raw = io.BytesIO(handler.wfile.getvalue())
    if "Set-Cookie" in response.headers:
        response.raw._original_response = types.SimpleNamespace(msg=reply_headers)  # where requests looks for cookies
    return response
