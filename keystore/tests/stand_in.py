"""A stand-in on loopback for a Key Vault, Microsoft Entra and a managed identity, as their documentation has them."""

import json
import ssl
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

TENANT = "11111111-2222-3333-4444-555555555555"
CLIENT = "aaaaaaaa-bbbb-cccc-dddd-eeeeeeeeeeee"
CLIENT_SECRET = "the~client+secret&1"
FEDERATED_TOKEN = "the.federated.token"
IDENTITY_HEADER = "the-identity-header"
RESOURCE = "https://vault.azure.net"
TOKEN_PREFIX = "access-token-of-"
HANG = "hang"


def vault_error(status, code, inner=None, headers=None):
    error = {"code": code, "message": f"The stand-in answers {code}.\r\nCaller: appid={CLIENT}"}
    return status, {"error": {**error, "innererror": {"code": inner}} if inner else error}, headers or {}


class StandIn:
    def __init__(self, authority):
        self.secrets = {}
        #: Replies that take the place of the next authorized reads.
        self.next_replies = []
        self.has_identity = False
        self.accepts_tokens = True
        #: What happened, in order: "challenge", a credential's name, or "read by" one.
        self.events = []
        self.identity_queries = []
        self._closing = threading.Event()
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        authority.issue_cert("127.0.0.1").configure_cert(tls)
        self._servers = [_Server(self, tls), _Server(self, None)]
        self.url = f"https://127.0.0.1:{self._servers[0].server_port}"
        self.identity_url = f"http://127.0.0.1:{self._servers[1].server_port}"

    def close(self):
        self._closing.set()
        for server in self._servers:
            server.shutdown()
            server.server_close()

    def set_secret(self, name, value, **attributes):
        """Adds a version, and returns it."""
        versions = self.secrets.setdefault(name, {})
        version = f"{len(versions) + 1:032x}"
        attributes = {"enabled": True, "created": 1700000000, "updated": 1700000000, **attributes}
        versions[version] = {"value": value, "id": f"{self.url}/secrets/{name}/{version}", "attributes": attributes}
        return version

    def answer(self, path, query, headers, form):
        if path.startswith("/secrets/"):
            return self._read_secret(path, query, headers)
        if path == f"/{TENANT}/oauth2/v2.0/token":
            return self._entra_token(form)
        if path == f"/{TENANT}/v2.0/.well-known/openid-configuration":
            base = f"{self.url}/{TENANT}"
            endpoints = {"authorization_endpoint": "oauth2/v2.0/authorize", "token_endpoint": "oauth2/v2.0/token"}
            return 200, {name: f"{base}/{rest}" for name, rest in {**endpoints, "issuer": "v2.0"}.items()}, {}
        if path == "/msi/token" and headers.get("X-Identity-Header") == IDENTITY_HEADER:
            return self._identity_token("app-service", query)
        if path == "/metadata/identity/oauth2/token" and headers.get("Metadata") == "true":
            return self._identity_token("virtual-machine", query)
        return 400, {"error": "invalid_request", "error_description": "The stand-in has no such route."}, {}

    def _read_secret(self, path, query, headers):
        if "api-version" not in query:
            return vault_error(400, "BadParameter")
        scheme, _, holder = headers.get("Authorization", "").partition(" " + TOKEN_PREFIX)
        if scheme != "Bearer" or not self.accepts_tokens:
            self.events.append("challenge")
            challenge = f'Bearer authorization="{self.url}/{TENANT}", resource="{RESOURCE}"'
            return vault_error(401, "Unauthorized", headers={"WWW-Authenticate": challenge})
        self.events.append(f"read by {holder}")
        if self.next_replies:
            reply = self.next_replies.pop(0)
            if reply == HANG:
                self._closing.wait(30)
                return vault_error(500, "InternalServerError")
            return reply
        name, _, version = path.removeprefix("/secrets/").partition("/")
        versions = self.secrets.get(name, {})
        secret = versions.get(version or max(versions, default=None))
        if not secret:
            return vault_error(404, "SecretNotFound")
        return (200, secret, {}) if secret["attributes"]["enabled"] else vault_error(403, "Forbidden", "SecretDisabled")

    def _entra_token(self, form):
        holder = "workload-identity" if "client_assertion" in form else "client-secret"
        self.events.append(holder)
        proof = {
            "client-secret": {"client_secret": CLIENT_SECRET},
            "workload-identity": {
                "client_assertion": FEDERATED_TOKEN,
                "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            },
        }[holder]
        required = {"grant_type": "client_credentials", "client_id": CLIENT, "scope": f"{RESOURCE}/.default", **proof}
        if not required.items() <= form.items():
            description = "AADSTS7000215: The stand-in refuses this client.\r\nTrace ID: 0"
            return 401, {"error": "invalid_client", "error_description": description, "error_codes": [7000215]}, {}
        return 200, {"token_type": "Bearer", "expires_in": 3599, "access_token": TOKEN_PREFIX + holder}, {}

    def _identity_token(self, holder, query):
        self.events.append(holder)
        self.identity_queries.append(query)
        if not self.has_identity or query.get("resource") != RESOURCE or "api-version" not in query:
            return 400, {"error": "invalid_request", "error_description": "Identity not found"}, {}
        token = {"access_token": TOKEN_PREFIX + holder, "expires_on": str(int(time.time()) + 3600)}
        return 200, {**token, "resource": RESOURCE, "token_type": "Bearer"}, {}


class _Server(ThreadingHTTPServer):
    def __init__(self, stand_in, tls):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.stand_in = stand_in
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True, do_handshake_on_connect=False)
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def handle_error(self, request, client_address):
        """Clients hang up on purpose here, and a test sees any other failure as a missing reply."""


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        url = urlsplit(self.path)
        form = dict(parse_qsl(self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()))
        status, content, headers = self.server.stand_in.answer(url.path, dict(parse_qsl(url.query)), self.headers, form)
        body = json.dumps(content).encode()
        self.send_response(status)
        for name, value in {"Content-Type": "application/json", "Content-Length": len(body), **headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    do_POST = do_GET

    def log_message(self, *_):
        pass
