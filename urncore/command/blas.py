"""Settings for OpenBLAS, which does NumPy's matrix products. It reads them once, as NumPy is imported."""

import re
from collections.abc import MutableMapping

ZEN_3_AND_4 = 25  # AMD's family number; Zen 5 is 26


def settle_blas(environment: MutableMapping[str, str]) -> None:
    """Adds our settings to the environment, unless the user has their own."""
    # The vectors here are short, and idle threads would spin on the cores that the reader needs.
    environment.setdefault("OPENBLAS_NUM_THREADS", "1")
    # OpenBLAS 0.3.34, in NumPy 2.5.2 to 2.5.5, overruns its stack in the kernel that it picks on Windows for AMD's
    # Zen 4 and 5, and a forecast kills Python. An older kernel is sound. NumPy cannot be held back instead, because
    # Python 3.15 has no earlier one. See https://github.com/OpenMathLib/OpenBLAS/issues/6013.
    if _is_recent_amd(environment.get("PROCESSOR_IDENTIFIER", "")):
        environment.setdefault("OPENBLAS_CORETYPE", "Sandybridge")


def _is_recent_amd(processor: str) -> bool:
    """Only Windows names the processor, as in "AMD64 Family 26 Model 2 Stepping 1, AuthenticAMD"."""
    found = re.search(r"Family (\d+) .*AuthenticAMD", processor)
    return found is not None and int(found[1]) >= ZEN_3_AND_4
