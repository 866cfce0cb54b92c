"""Tests that have a language server running on their repository."""

from pathlib import Path

from harness import KNOCKON, Files, Scratch
from lsp_client import CAPABLE, Client, Json


class Served(Scratch):
    def shop(self) -> None:
        self.copy_fixture("shop")
        self.commit()

    def start(self, *arguments: str, root: Path | None = None) -> Client:
        """The server must end well, which under a sanitizer includes having leaked nothing."""
        client = Client([str(KNOCKON), "lsp", *arguments], root or self.repo, self.environment)
        self.addCleanup(client.process.kill)
        self.addCleanup(
            lambda: self.assertEqual(client.shut_down() if client.process.poll() is None else client.end(), 0)
        )
        return client

    def serve(self, *arguments: str, capabilities: Json = CAPABLE, root: Path | None = None) -> Client:
        client = self.start(*arguments, root=root)
        client.initialize(capabilities)
        return client


CHART: Files = {
    "web/Chart.yaml": "apiVersion: v2\nname: web\nversion: 1.0.0\n",
    "web/values.yaml": "db:\n  host: localhost\n  port: 5432\nspare: 1\n",
    "web/values-live.yaml": "db:\n  host: db.live\n",
    "web/templates/config.yaml": "apiVersion: v1\nkind: ConfigMap\nmetadata:\n  name: web\ndata:\n"
    "  HOST: {{ .Values.db.host }}\n  PORT: {{ .Values.db.port | quote }}\n",
}
