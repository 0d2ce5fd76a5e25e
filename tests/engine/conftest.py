"""A server on loopback, and downloads from it."""

import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from tests.support import as_bytes
from thaledb.engine import retries
from thaledb.engine.downloads import Downloads
from thaledb.engine.progress import Progress


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        """Gives a path's answers in turn, and the last one from then on."""
        self.server.asked.append(self.path)
        answers = self.server.answers[self.path]
        answer = answers.pop(0) if len(answers) > 1 else answers[0]
        status, headers, body = answer if isinstance(answer, tuple) else (200, {}, answer)
        self.send_response_only(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(as_bytes(body))

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    """The client's waits are only noted, in `waits`."""
    waits = []
    monkeypatch.setattr(retries, "time", SimpleNamespace(sleep=waits.append))
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.answers, server.asked, server.url = {}, [], f"http://127.0.0.1:{server.server_port}"
        server.waits = waits
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def fetch(server, tmp_path):
    builds = [{}, {}]

    def fetch(*answers, sha256=None, refresh=False, is_built=True):
        server.answers["/a.txt"] = list(answers)
        server.asked.clear()
        downloads = Downloads(tmp_path / "downloads", refresh, Progress(True), builds[-1])
        content = downloads.fetch(f"{server.url}/a.txt", sha256).read_bytes()
        if is_built:
            builds.append(downloads.checksums())
            downloads.prune(builds[-2])
        return content, len(server.asked), " ".join(downloads.warnings.values())

    fetch.roll_back = lambda: builds.append(builds[-2])
    return fetch
