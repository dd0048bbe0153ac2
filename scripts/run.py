"""Sets up .venv when needed, then runs one job. `run` and `run.cmd` only find a Python and start this.

    run [--server.port 8600]    open the dashboard (any `urncore` arguments work)
    run test [pytest options]   run the tests
    run benchmark [part ...]    measure speed and memory
    run mutate [path ...]       count the mistakes in the statistics that the tests catch
    run setup                   only install, with the development tools

It uses the standard library alone, and no syntax that would stop an old Python from saying that it is too old.
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
WINDOWS = os.name == "nt"
VENV_PYTHON = VENV / ("Scripts/python.exe" if WINDOWS else "bin/python")
# For each job of a developer, the extras that it needs and the module that does it.
JOBS = {
    "test": ("[dev]", "pytest"),
    "benchmark": ("[dev]", "benchmarks"),
    "mutate": ("[dev,mutation]", "benchmarks.mutation"),
}


def main(arguments: "list[str]") -> int:
    job = arguments[0] if arguments else ""
    if sys.version_info < OLDEST_PYTHON:
        oldest = ".".join(map(str, OLDEST_PYTHON))
        tell(f"urncore needs Python {oldest} or newer. Install one, or name it in the variable PYTHON.")
        return 1
    if job == "--check-python":  # how run.cmd chooses among several
        return 0
    if job == "setup":
        install("[dev]")
        return 0
    if job in JOBS:
        extras, module = JOBS[job]
        install(extras)
        os.chdir(ROOT)
        return hand_over("-m", module, *arguments[1:])
    install("")
    # The folder stays the user's, for their paths; -P keeps its files from shadowing a library.
    return hand_over("-P", "-m", "urncore", *arguments)


def install(extras: str) -> None:
    """Installs the project, unless that was done in this folder and for these requirements."""
    lists = [(ROOT / name).read_bytes() for name in ("requirements.txt", "constraints.txt", "pyproject.toml")]
    wanted = hashlib.sha256(b"".join([os.fsencode(ROOT), *lists])).hexdigest()
    stamp = VENV / f"installed{extras}"
    enough = [stamp] if extras else VENV.glob("installed*")  # any extras include the project itself
    if VENV_PYTHON.exists() and any(each.exists() and each.read_text() == wanted for each in enough):
        return
    tell(f"Installing urncore into {VENV} (once; a few minutes) ...")
    has_pip = VENV_PYTHON.exists() and any(VENV_PYTHON.parent.glob("pip*"))
    if not has_pip and not succeeds(sys.executable, "-m", "venv", str(VENV)):
        sys.exit(f"Python could not make {VENV}. Use a folder that you can write to; on Debian, install python3-venv.")
    pip = [str(VENV_PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if not succeeds(*pip, "--constraint", "constraints.txt", "--editable", f".{extras}"):
        sys.exit("pip could not install urncore; its message is above. Check the connection, and run this again.")
    succeeds(str(VENV_PYTHON), "-m", "compileall", "-q", "urncore")  # as pip does for a wheel
    stamp.write_text(wanted)


def succeeds(*command: str) -> bool:
    """Runs a step of the set-up, away from standard input and output, which may carry prices and a result."""
    return subprocess.call(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr) == 0


def hand_over(*arguments: str) -> int:
    """Runs the environment's Python in place of this one. Windows cannot replace a process, so there it waits."""
    command = [str(VENV_PYTHON), *arguments]
    if not WINDOWS:
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C reaches the child too, and is its to answer
    return subprocess.call(command)


def tell(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
