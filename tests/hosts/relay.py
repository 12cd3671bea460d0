"""A relay on loopback in front of the tests' own PostgreSQL, which fails in the ways that a network does."""

import selectors
import socket
import threading
from contextlib import contextmanager, suppress

from sqlalchemy import make_url


class Relay:
    """`url` reaches the database through the relay. Set its attributes to make it fail."""

    def __init__(self, direct, listener):
        self._direct, self._listener = make_url(direct), listener
        self.url = self._direct.set(port=listener.getsockname()[1], host="127.0.0.1").update_query_dict(
            {"sslmode": "disable", "connect_timeout": "2"}
        )
        self.drop_at_commit = ""
        """`before` or `after` the server gets the next COMMIT."""
        self.stays_down = self.is_down = self.is_silent = self.is_over = False

    def _pass_on(self, client, server):
        with client, server, selectors.DefaultSelector() as ends, suppress(OSError):
            ends.register(client, selectors.EVENT_READ, server)
            ends.register(server, selectors.EVENT_READ, client)
            while not (self.is_over or self.is_down):
                for end, _ in ends.select(0.05):
                    if not (data := end.fileobj.recv(65536)):
                        return
                    if self.drop_at_commit and data.endswith(b"COMMIT\0"):
                        when, self.drop_at_commit = self.drop_at_commit, ""
                        if when == "after":
                            server.sendall(data)
                            server.recv(65536)
                        self.is_down = self.stays_down
                        return
                    if not self.is_silent:
                        end.data.sendall(data)

    def serve(self):
        while not self.is_over:
            with suppress(TimeoutError):
                client, _ = self._listener.accept()
                server = socket.create_connection((self._direct.host, self._direct.port or 5432))
                threading.Thread(target=self._pass_on, args=(client, server), daemon=True).start()


@contextmanager
def relay_to(url):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(0.05)
        relay = Relay(url, listener)
        thread = threading.Thread(target=relay.serve)
        thread.start()
        try:
            yield relay
        finally:
            relay.is_over = True
            thread.join()
