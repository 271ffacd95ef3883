"""The built service as a real process on loopback, for the tests and the benchmark."""

import json
import os
import re
import subprocess
import tempfile
import threading
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


class Service:
    def __init__(self, **env: str) -> None:
        self._data = tempfile.TemporaryDirectory()
        # The service's own settings must not leak in from whoever runs this.
        blank = dict.fromkeys(["HOST", "DATABASE_URL", "API_KEYS", "LOG_LEVEL"], "")
        self._env = {**os.environ, **blank, "PORT": "0", "SPARE_THREADS": "0", "DATA_DIR": self._data.name, **env}
        self.start()

    def start(self) -> None:
        """After `kill`, starts it again with the same port and missions."""
        command = ["node", str(ROOT / "dist/cli.js"), "serve"]
        self.process = subprocess.Popen(command, env=self._env, stdout=subprocess.PIPE, text=True)
        log = self.process.stdout
        assert log
        for line in log:
            address = re.search(r"listening at (\S+:(\d+))", json.loads(line)["msg"])
            if address:
                self.url, self._env["PORT"] = address.groups()
                threading.Thread(target=log.read, daemon=True).start()
                return
        raise RuntimeError("The service did not start. Has `npm run build` been run?")

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def __enter__(self) -> "Service":
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()
        self._data.cleanup()
