"""Reads an order and a file from standard input, and writes the worker's messages, each after its kind and length."""

import importlib
import json
import os
import sys
from contextlib import suppress
from pathlib import Path


def main() -> None:
    """Reads an order from standard input, runs the worker that it names, and sends each message to the parent."""
    sys.path.insert(0, str(Path(__file__).parents[1]))
    package = importlib.import_module("workers")
    del sys.path[0]
    # The pipe is kept for messages. Whatever else prints from now on goes nowhere.
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    pipe.write(package.GREETING)
    pipe.flush()

    def send(kind: bytes, message: bytes) -> None:
        pipe.writelines([kind + len(message).to_bytes(8), message])
        pipe.flush()

    order = json.loads(sys.stdin.buffer.readline())
    # Where the system allows it, this stops a runaway sooner than the parent's watch can.
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_DATA, (order["memory"], order["memory"]))
    try:
        worker = importlib.import_module(f"workers.{order['worker']}")
        for message in worker.run(order["path"] or sys.stdin.buffer.read(), order):
            send(package.MESSAGE, message)
    except BaseException as error:  # a native parser's panics do not derive from Exception
        send(package.cause_of(error), str(getattr(error, "strerror", None) or error)[:300].encode(errors="replace"))


if __name__ == "__main__":
    main()
    os._exit(0)
