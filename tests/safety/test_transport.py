"""TLS against a real HTTPS server, and a proxy."""

import http.client
import http.server
import ssl
import threading
import urllib.parse

import pytest
import trustme

from support.harness import Cpsm

pytestmark = pytest.mark.http


@pytest.fixture(scope="module")
def authority():
    return trustme.CA()


def https(authority, name):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert(name).configure_cert(context)
    return Cpsm(tls=context)


def bundle(authority, path):
    authority.cert_pem.write_to_path(path)
    return str(path)


def test_an_unknown_authority_is_refused_at_once(authority):
    with https(authority, "127.0.0.1") as cpsm:
        cpsm.refuse("info", "certificate", "ca_path")
        assert (cpsm.server.received, cpsm.server.connections) == (0, 1)


def test_a_wrong_host_name_is_refused(authority, tmp_path):
    with https(authority, "cpsm.example") as cpsm:
        cpsm.refuse("info", "mismatch", ca_path=bundle(authority, tmp_path / "ca.pem"))


def test_our_options_win_over_the_environment(authority, tmp_path, monkeypatch, recwarn):
    ours = bundle(authority, tmp_path / "ours.pem")
    with https(authority, "127.0.0.1") as cpsm:
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", ours)
        cpsm.same("info")
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", bundle(trustme.CA(), tmp_path / "other.pem"))
        cpsm.refuse("info", "certificate")
        cpsm.same("info", ca_path=ours)
        cpsm.same("info", validate_certs=False)
        monkeypatch.setenv("CPSM_VALIDATE_CERTS", "False")
        cpsm.same("info")
        cpsm.refuse("info", "does not exist", validate_certs=True, ca_path=str(tmp_path / "missing.pem"))
    assert not [warning for warning in recwarn if "Unverified" in str(warning.message)]


@pytest.fixture
def proxy(plain, monkeypatch):
    """Passes every request on to the simulator, and lists the addresses that it was asked for."""
    asked = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            asked.append(self.path)
            upstream = http.client.HTTPConnection(*plain.server.server_address)
            upstream.request(
                "POST", urllib.parse.urlsplit(self.path).path, self.rfile.read(int(self.headers["Content-Length"])), self.headers
            )
            body = upstream.getresponse().read()
            upstream.close()
            self.send_response(200)
            self.end_headers()
            self.wfile.write(body)

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        monkeypatch.setenv("http_proxy", f"http://127.0.0.1:{server.server_port}")
        yield asked
        server.shutdown()


def test_a_proxy_is_used_unless_no_proxy_says_otherwise(plain, proxy, monkeypatch):
    plain.same("info", gather="version")
    assert proxy == [f"{plain.server.url}/cortexapi/default.aspx"]
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    plain.same("info", gather="version")
    assert (len(proxy), plain.server.received) == (1, 2)
