"""A model that stays open in a Node process of its own, for many questions."""

import os
import threading
import weakref
from collections.abc import Callable, Mapping
from typing import Any

from ._api import ignore, model_request, reporter
from ._errors import refuse
from ._process import Reply, Server, give_back, result_of, take_server
from ._source import Source


class Session:
    """It opens the model again if its process is lost: to `close`, to Ctrl-C, or in a forked child."""

    def __init__(self, function: str, source: Source, options: Mapping[str, Any]) -> None:
        self._request = {**model_request(source, options), "call": function}
        self._lock = threading.Lock()
        self._server: Server | None = None
        # Past `reporter`, the server's `ask`, three functions here and the package's.
        with reporter(options, stacklevel=7) as on_reply:
            self.opening = result_of(self._open(on_reply))
        self._fingerprint = self.opening["fingerprint"]

    def ask(self, question: str, *inputs: object) -> Reply:
        with self._lock:
            if self._server is None or self._server.owner != os.getpid() or not self._server.is_alive():
                self._reopen()
            return result_of(self._exchange({"call": "ask", "inputs": [question, *inputs]}, ignore))

    def close(self) -> None:
        with self._lock:
            self._let_go()

    def _open(self, on_reply: Callable[[Reply], None]) -> Reply:
        self._server = take_server()
        self._release = weakref.finalize(self, give_back, self._server)
        reply = self._exchange(self._request, on_reply)
        if "failure" in reply:
            self._let_go()
        return reply

    def _reopen(self) -> None:
        self._let_go()
        if result_of(self._open(ignore))["fingerprint"] != self._fingerprint:
            self._let_go()
            refuse(
                "the model's files have changed since it was opened, so its cuts would not fit", code="changed-model"
            )

    def _exchange(self, request: Mapping[str, object], on_reply: Callable[[Reply], None]) -> Reply:
        assert self._server is not None
        try:
            return self._server.ask(request, on_reply)
        except BaseException:
            # Its reply may still come, and would be taken for that of the next question.
            self._server.close()
            self._let_go()
            raise

    def _let_go(self) -> None:
        if self._server is not None:
            self._server = None
            self._release()
