"""The built site on loopback. JupyterLite does not start from a file."""

import errno
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

#: A browser keeps a reader's edits by address, so the port is never chosen at random for them.
PORT = 8750


class Handler(SimpleHTTPRequestHandler):
    # A browser runs these only under the right type, and Windows may have registered a wrong one.
    extensions_map = {  # noqa: RUF012
        ".js": "text/javascript",
        ".mjs": "text/javascript",
        ".wasm": "application/wasm",
    }

    def handle(self) -> None:
        with suppress(ConnectionError):  # the reader has moved on
            super().handle()

    def send_response(self, code: int, message: str | None = None) -> None:
        super().send_response(code, message)
        self.send_header("Cache-Control", self.caching(code))

    def caching(self, code: int) -> str:
        """Have the browser ask again each time, so that a new build shows at once."""
        return "no-cache"

    def log_message(self, format: str, *args: object) -> None:
        pass


class Server(ThreadingHTTPServer):
    request_queue_size = 64  # JupyterLite asks for many files at once


def serve(site: Path, port: int) -> None:
    """Serve a site to this computer alone, until the reader interrupts it."""
    if not (site / "index.html").is_file():
        raise ValueError(f"there is no site in {site}; run `make book` or `wecsat build` first")
    if not 0 <= port <= 65535:
        raise ValueError(f"--port must be from 0 to 65535; got {port}")
    try:
        server = Server(("127.0.0.1", port), partial(Handler, directory=str(site)))
    except OSError as error:
        if error.errno != errno.EADDRINUSE:
            raise
        raise ValueError(
            f"port {port} is in use, perhaps by another `wecsat serve`. Stop that, or choose "
            "another with --port. The browser keeps your edits separately for each port."
        ) from None
    with server, suppress(KeyboardInterrupt):
        address = f"http://127.0.0.1:{server.server_port}/"
        print(f"The book is at {address} until you press Ctrl+C.", flush=True)
        server.serve_forever()
