"""Large, many and slow clients, and stopping."""

import json
import signal
import socket
import time

import pytest
from conftest import KEY

HEALTH = b"GET /health HTTP/1.1\r\nHost: localhost\r\n\r\n"


def head(length, *more):
    lines = ["POST /v1/pseudonymize HTTP/1.1", "Host: localhost", "Content-Type: application/json", *more]
    lines.append(f"Content-Length: {length}" if length else "Transfer-Encoding: chunked")
    return "\r\n".join([*lines, "", ""]).encode()


def read_to_end(connection):
    with connection, connection.makefile("rb") as stream:
        return stream.read()


def test_the_body_limit(serve):
    service = serve("--max-body", 100, ISOMAC_KEY=KEY)
    body = b'{"values": ["a"]}'
    assert service.request("/v1/pseudonymize", body.ljust(100)).status == 200
    for request in (head(101), head(None) + b"65\r\n" + body.ljust(101) + b"\r\n"):
        with service.connect() as connection:
            connection.sendall(request)
            assert connection.recv(4096).startswith(b"HTTP/1.1 413")


def test_a_client_that_sends_everything_first_still_learns_of_the_limit(service):
    reply = service.request("/v1/pseudonymize", bytes(17 << 20))
    assert (reply.status, reply.json["error"]["code"]) == (413, "limit_exceeded")


def test_large_bodies_take_turns_and_hold_up_no_small_one(serve):
    service = serve("--max-body", 100_000, ISOMAC_KEY=KEY)
    body = b'{"values": ["a"]}'.ljust(100_000)
    senders = [service.connect() for _ in range(6)]
    for sender in senders:
        sender.sendall(head(len(body), "Connection: close") + body[:-1])
    assert service.request("/v1/pseudonymize", iter([body[:20]])).status == 200
    for sender in senders:
        sender.sendall(body[-1:])
    assert all(read_to_end(sender).startswith(b"HTTP/1.1 200") for sender in senders)


def test_the_batch_limit(serve):
    service = serve("--max-batch", 3, ISOMAC_KEY=KEY)
    assert service.request("/v1/pseudonymize", {"values": [1, 2, 3]}).status == 200
    reply = service.request("/v1/pseudonymize", {"values": [1, 2, 3, 4]})
    assert (reply.status, reply.json["error"]["code"]) == (413, "limit_exceeded")


def test_the_header_limit(service):
    with service.connect() as connection:
        connection.sendall(b"GET /health HTTP/1.1\r\nLong: ".ljust(64 << 10, b"a"))
        assert connection.recv(4096).startswith(b"HTTP/1.1 431")


def test_a_connection_past_the_limit_waits_its_turn(serve):
    service = serve("--max-connections", 1)
    with service.connect() as first, service.connect() as second:
        second.sendall(HEALTH)
        second.settimeout(0.3)
        with pytest.raises(socket.timeout):
            second.recv(1)
        first.close()
        second.settimeout(30)
        assert second.recv(4096).startswith(b"HTTP/1.1 200")


def test_slow_senders_are_dropped(serve):
    service = serve("--timeout", 1, ISOMAC_KEY=KEY)
    silent, in_headers, in_body, idle = (service.connect() for _ in range(4))
    in_headers.sendall(HEALTH[:-2])
    in_body.sendall(head(20) + b"{")
    idle.sendall(HEALTH)
    assert read_to_end(silent) == b""
    assert b" 200 " not in read_to_end(in_headers)
    assert read_to_end(in_body).startswith(b"HTTP/1.1 408")
    assert read_to_end(idle).startswith(b"HTTP/1.1 200")


def test_a_client_that_does_not_read_loses_its_place(serve):
    service = serve("--timeout", 1, "--max-connections", 1, ISOMAC_KEY=KEY)
    # The reply is 19 MB, far more than the sockets hold.
    body = json.dumps({"values": [1] * 100_000, "options": {"prefix": "p" * 128}}).encode()
    with service.connect() as stalled:
        stalled.sendall(head(len(body)) + body)
        assert service.request("/health").status == 200
        received = read_to_end(stalled)
    assert received.startswith(b"HTTP/1.1 200")
    assert not received.endswith(b"]}")


def test_256_connections_at_once(service):
    connections = [service.connect() for _ in range(256)]
    for connection in connections:
        connection.sendall(b"GET /pseudo?input=a HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
    assert all(read_to_end(connection).startswith(b"HTTP/1.1 200") for connection in connections)


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_lets_a_request_under_way_finish(serve, stop):
    service = serve(ISOMAC_KEY=KEY)
    body = b'{"values": ["a"]}'
    under_way = service.connect()
    under_way.sendall(head(len(body), "Expect: 100-continue"))
    assert under_way.recv(4096).startswith(b"HTTP/1.1 100")
    service.process.send_signal(stop)
    while "stopping" not in service.process.stderr.readline():
        assert service.process.poll() is None
    time.sleep(0.1)
    under_way.sendall(body)
    assert b'"pseudonyms":["' in read_to_end(under_way)
    assert service.process.wait(30) == 0
