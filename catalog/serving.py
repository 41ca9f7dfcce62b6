"""The built-in server."""

import os
import socket
import sys
import threading
from collections.abc import Callable, Iterable
from importlib import import_module
from typing import Any

from django.conf import settings
from django.db import connection
from waitress import create_server
from waitress.adjustments import Adjustments

from .spreadsheets.limits import MAX_FILE_BYTES

Application = Callable[..., Iterable[bytes]]

# Threads of one process wait for each other, so several processes have fewer each.
_THREADS_ALONE, _THREADS_AMONG_OTHERS, _MOST_USUAL_WORKERS = 8, 4, 4
# So many writers may wait at once before a thread is added for each further one.
_USUAL_WRITERS = 2
_TAKES_WRITE_LOCK = ("BEGIN IMMEDIATE", "INSERT", "UPDATE", "DELETE")


class SpareThreads:
    """Adds a thread for each request that waits for SQLite's write lock, so that readers always find one free."""

    def __init__(self, threads: int) -> None:
        self.threads, self.waiting, self.lock = threads, 0, threading.Lock()
        self.resize: Callable[[int], None] = lambda count: None

    def __call__(self, execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
        if not sql.startswith(_TAKES_WRITE_LOCK):
            return execute(sql, *arguments)
        self._count(1)
        try:
            return execute(sql, *arguments)
        finally:
            self._count(-1)

    def _count(self, step: int) -> None:
        with self.lock:
            self.waiting += step
            self.resize(self.threads + max(0, self.waiting - _USUAL_WRITERS))


def usual_workers() -> int:
    return min(len(os.sched_getaffinity(0)), _MOST_USUAL_WORKERS) if sys.platform == "linux" else 1


def listen(host: str, port: int) -> list[socket.socket]:
    """Raise `OSError` or `ValueError` if the address cannot be had."""
    # Not left to waitress, whose socket option would on Windows let a second server share the port without a word.
    addresses = Adjustments(host=host, port=port).listen
    return [
        socket.create_server(address, family=family, backlog=1024) for family, _kind, _protocol, address in addresses
    ]


def run(application: Application, sockets: list[socket.socket], workers: int) -> None:
    """Python runs one thread at a time, so each further core needs a process."""
    # What is imported now is shared by all of them.
    import_module(settings.ROOT_URLCONF)
    connection.close()
    if workers > 1:
        lifeline, held = os.pipe()
        for _ in range(workers - 1):
            if os.fork() == 0:
                os.close(held)
                threading.Thread(target=_end_with_first_process, args=[lifeline], daemon=True).start()
                break
    _server(application, sockets, _THREADS_ALONE if workers == 1 else _THREADS_AMONG_OTHERS).run()


def _end_with_first_process(lifeline: int) -> None:
    """The pipe closes however that one ends."""
    os.read(lifeline, 1)
    os._exit(0)


def _server(application: Application, sockets: list[socket.socket], threads: int) -> Any:
    spare = SpareThreads(threads)

    def watched(*request: Any) -> Iterable[bytes]:
        with connection.execute_wrapper(spare):
            return application(*request)

    server = create_server(
        watched if connection.vendor == "sqlite" else application,
        sockets=sockets,
        threads=threads,
        connection_limit=500,
        # Waitress would drop the proxy's headers, and take in a whole oversized upload before we could refuse it.
        clear_untrusted_proxy_headers=not settings.BEHIND_PROXY,
        max_request_body_size=MAX_FILE_BYTES + 1024**2,
    )
    spare.resize = server.task_dispatcher.set_thread_count
    return server
