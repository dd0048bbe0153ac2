"""Reads an order and a file from standard input, and writes the worker's messages, each after its length."""

import importlib
import json
import os
import sys
from contextlib import suppress
from pathlib import Path


def main() -> int:
    order = json.loads(sys.stdin.buffer.readline())
    with suppress(ImportError, ValueError, OSError):  # Windows has no such caps
        import resource

        for kind, cap in (("CORE", 0), ("CPU", order["seconds"]), ("DATA", order["memory"])):
            resource.setrlimit(getattr(resource, f"RLIMIT_{kind}"), (cap, cap))
    sys.path.insert(0, str(Path(__file__).parents[1]))
    package = importlib.import_module("workers")
    del sys.path[0]
    worker = importlib.import_module(f"workers.{order['worker']}")
    try:
        for message in worker.run(order["path"] or sys.stdin.buffer.read(), order):
            sys.stdout.buffer.write(len(message).to_bytes(8))
            sys.stdout.buffer.write(message)
            sys.stdout.buffer.flush()
    except BaseException as error:  # a native parser's panics do not derive from Exception
        return 1 if package.is_cap(error) else package.DAMAGED
    return 0


if __name__ == "__main__":
    os._exit(main())
