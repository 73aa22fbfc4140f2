"""A small internet on loopback, for the tests and the benchmark of the notebooks in the browser.

Chromium is told that Pyodide's CDN is a server here, which answers from a local copy, and that no
other name can be found.
"""

import base64
import hashlib
import ssl
import subprocess
import tempfile
import threading
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

from wecsat.publishing import pyodide, serving


class Handler(serving.Handler):
    """Notes the address of each request, and counts the bytes of the files that it sends."""

    def send_head(self):
        address = f"{self.server.scheme}://{self.headers['Host']}{self.path}"
        if self.path == "/favicon.ico":  # the browser's own idea, and the host's to answer
            self.send_response(204)
            return self.end_headers()
        self.server.asked.append(address)
        if not address.startswith(self.server.root) or any(
            x in address for x in self.server.broken
        ):
            return self.send_error(404)
        return super().send_head()

    def translate_path(self, path):
        return super().translate_path(path.replace(urlsplit(self.server.root).path, "/", 1))

    def do_POST(self):
        self.server.posted.append(self.path)
        self.send_error(405)

    do_PUT = do_PATCH = do_POST

    def copyfile(self, source, output):
        self.server.sent.append(len(content := source.read()))
        output.write(content)

    def caching(self, code):
        self.send_header("Access-Control-Allow-Origin", "*")
        return self.server.caching if code < 400 else "no-store"


@contextmanager
def served(folder, root="http://127.0.0.1:{port}/some/path/", caching="no-cache", tls=None):
    """Serve a folder at `root`. Addresses that hold any text in the server's `broken` fail."""
    with serving.Server(("127.0.0.1", 0), partial(Handler, directory=folder)) as server:
        if tls:
            server.socket = tls.wrap_socket(
                server.socket, server_side=True, do_handshake_on_connect=False
            )
        server.root, server.scheme = root.format(port=server.server_port), root.partition(":")[0]
        server.asked, server.posted, server.sent, server.broken = [], [], [], []
        server.caching = caching
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def certificate():
    """Return a TLS context with a new key, and the key's fingerprint."""

    def openssl(command):
        run = ["openssl", *command.split()]
        return subprocess.run(run, cwd=folder, check=True, capture_output=True).stdout

    with tempfile.TemporaryDirectory() as folder:
        openssl("req -x509 -newkey rsa:2048 -nodes -subj /CN=stand-in -keyout key -out cert")
        key = openssl("pkey -in key -pubout -outform der")
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(Path(folder, "cert"), Path(folder, "key"))
    return tls, base64.b64encode(hashlib.sha256(key).digest()).decode()


@contextmanager
def cdn(folder):
    """Serve a Pyodide as its CDN would. The server's `flags` make Chromium use it."""
    tls, fingerprint = certificate()
    with served(folder, pyodide.CDN, "max-age=31536000", tls) as server:
        host, here = urlsplit(pyodide.CDN).hostname, f"127.0.0.1:{server.server_port}"
        server.flags = [
            f"--host-resolver-rules=MAP {host} {here}, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            f"--ignore-certificate-errors-spki-list={fingerprint}",
            "--no-proxy-server",
        ]
        yield server
