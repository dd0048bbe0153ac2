"""The `urncore` command's entry. It imports nothing slow, so that Ctrl-C is quiet from the start."""

import gc
import os
import re
import signal
import sys
from collections.abc import Sequence

INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Returns 0, or 1 if any input could not be used."""
    if own_process := argv is None:
        # Raised inside a native library's import, an interrupt would come out as another error.
        signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
        # The vectors here are short, and idle BLAS threads would spin on the cores that the reader needs.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    argv = sys.argv[1:] if argv is None else argv
    if not argv or re.match(r"--\w+\.", argv[0]):
        from urncore.serving.launcher import launch

        launch(argv)
        return 0
    if own_process:
        # Collecting among the libraries' objects, as they load and again at exit, takes a tenth of a short run.
        gc.set_threshold(100_000)
    from urncore.command.run import run

    try:
        if own_process:
            signal.signal(signal.SIGINT, signal.default_int_handler)
        return run(argv)
    except KeyboardInterrupt:
        return INTERRUPTED
    finally:
        if own_process:
            gc.freeze()
