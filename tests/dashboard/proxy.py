"""A stand-in for a company's sign-in proxy, on loopback: it turns a session cookie into a user header."""

import re
import socket
import threading
from contextlib import contextmanager, suppress
from socketserver import StreamRequestHandler, ThreadingTCPServer

USER_HEADER = "X-Forwarded-User"


class _Relay(StreamRequestHandler):
    rbufsize = 0

    def handle(self):
        lines = []
        with suppress(OSError):
            while line := self.rfile.readline().decode("latin-1").strip():
                lines.append(line)
        if not lines:
            return
        session = re.search(r"session=(\w+)", "\n".join(lines))
        user = self.server.sessions.get(session and session[1])
        if user is None:
            self.wfile.write(
                b"HTTP/1.1 403 Forbidden\r\nContent-Length: 8\r\nConnection: close\r\n\r\nSign in."
            )
            return
        is_upgrade = "upgrade: websocket" in map(str.lower, lines)
        kept = [line for line in lines if not line.lower().startswith((USER_HEADER.lower(), "connection:"))]
        added = [f"{USER_HEADER}: {user}", f"Connection: {'Upgrade' if is_upgrade else 'close'}"]
        with socket.create_connection(("127.0.0.1", self.server.upstream_port)) as upstream:
            upstream.sendall("\r\n".join([*kept, *added, "", ""]).encode("latin-1"))
            threading.Thread(target=_copy, args=(self.connection, upstream), daemon=True).start()
            _copy(upstream, self.connection)


def _copy(source, target):
    with suppress(OSError):
        while data := source.recv(65536):
            target.sendall(data)
        target.shutdown(socket.SHUT_WR)


@contextmanager
def sign_in_proxy(upstream_port, sessions):
    """Yield the proxy's address. `sessions` maps each cookie value to its user."""
    with ThreadingTCPServer(("127.0.0.1", 0), _Relay, bind_and_activate=False) as server:
        server.daemon_threads, server.request_queue_size = True, 64
        server.upstream_port, server.sessions = upstream_port, sessions
        server.server_bind()
        server.server_activate()
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_address[1]}"
        finally:
            server.shutdown()
