"""Counts the bytes that a server sends to the browser, as they cross the wire."""

import socket
import socketserver
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from urllib.parse import urlsplit

from tests.browser.harness import Server


class Meter(socketserver.ThreadingTCPServer):
    """A relay on the loopback. The browser's own tools give a WebSocket's bytes only before compression."""

    daemon_threads = True

    def __init__(self, target: Server) -> None:
        super().__init__(("127.0.0.1", 0), _Relay)
        self.target_port, self._sizes = urlsplit(target.url).port, list[int]()
        self.server = replace(target, url=f"http://127.0.0.1:{self.server_address[1]}/")

    def count(self, size: int) -> None:
        self._sizes.append(size)

    def take(self) -> float:
        """The megabytes since the last time."""
        sizes, self._sizes = self._sizes, []
        return sum(sizes) / 1e6


class _Relay(socketserver.BaseRequestHandler):
    server: Meter

    def handle(self) -> None:
        with suppress(OSError), socket.create_connection(("127.0.0.1", self.server.target_port)) as target:
            threading.Thread(target=self._send_requests, args=(target,), daemon=True).start()
            while data := target.recv(2**16):
                self.server.count(len(data))
                self.request.sendall(data)

    def _send_requests(self, target: socket.socket) -> None:
        with suppress(OSError):
            while data := self.request.recv(2**16):
                target.sendall(data)
            target.shutdown(socket.SHUT_RDWR)


@contextmanager
def metered(server: Server) -> Iterator[Meter]:
    with Meter(server) as meter:
        threading.Thread(target=meter.serve_forever, daemon=True).start()
        try:
            yield meter
        finally:
            meter.shutdown()
