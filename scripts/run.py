"""Sets up .venv when needed, then runs one job. `run` and `run.cmd` only find a Python and start this.

    run [--server.port 8600]    open the dashboard (any `urncore` arguments work)
    run test [pytest options]   run the tests
    run benchmark [part ...]    measure speed and memory
    run mutate [path ...]       count the planted mistakes that the tests catch
    run setup                   only install, with the development tools

It uses the standard library alone, and no syntax that would stop an old Python from saying that it is too old.
"""

import hashlib
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
WINDOWS = os.name == "nt"
VENV_PYTHON = VENV / ("Scripts/python.exe" if WINDOWS else "bin/python")
MADE_WITH = "made-by-run"  # a file in an environment that this made, with the version of its Python
UNFINISHED = "installing"  # a file that is left there if pip is cut short
INTERRUPTED = 130
STOPPED = "Stopped. The next run starts the installation again."
# For each job of a developer, the extras that it needs and the module that does it.
JOBS = {
    "test": ("[dev]", "pytest"),
    "benchmark": ("[dev]", "benchmarks"),
    "mutate": ("[dev]", "benchmarks.mutation"),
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
    fault = fault_in_environment() if VENV.exists() else "is missing"
    if not fault and any(each.exists() and each.read_text() == wanted for each in enough):
        return
    if fault:
        make_environment(fault)
    elif not has_pip():  # as in an environment that another tool made
        succeeds(str(VENV_PYTHON), "-m", "ensurepip")
    tell(f"Installing urncore into {VENV} (once; a few minutes) ...")
    pip = [str(VENV_PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    unfinished = VENV / UNFINISHED
    unfinished.touch()
    installed = succeeds(*pip, "--constraint", "constraints.txt", "--editable", f".{extras}")
    unfinished.unlink()
    if not installed:
        sys.exit("pip could not install urncore; its message is above. Check the connection, and run this again.")
    succeeds(str(VENV_PYTHON), "-m", "compileall", "-q", "urncore")  # as pip does for a wheel
    stamp.write_text(wanted)


def fault_in_environment() -> str:
    """What is wrong with .venv, to follow its name in a sentence; or nothing."""
    version = version_of_environment()
    if version is None:
        return "has a Python that no longer starts"
    if os.environ.get("PYTHON") and version != own_version():
        mismatch = f"has Python {version}, and PYTHON names {own_version()}"
        if is_ours():
            return mismatch
        tell(f"{VENV} {mismatch}. It is your own, so it is kept. To change Pythons, delete or rename it.")
    if tuple(map(int, version.split("."))) < OLDEST_PYTHON:
        return f"has Python {version}, which is too old"
    recorded = (VENV / MADE_WITH).read_text() if is_ours() else version
    if recorded != version or not (WINDOWS or any(VENV.glob(f"lib/python{version}*"))):
        return f"was made for another Python than {version}"
    if is_ours() and (VENV / UNFINISHED).exists():
        return "was left half installed"
    if is_ours() and not has_pip():
        return "has no pip"
    return ""


def own_version() -> str:
    return "{}.{}".format(*sys.version_info)


def version_of_environment() -> "str | None":
    """Such as "3.12", from its Python itself."""
    if Path(sys.prefix) == VENV:
        return own_version()
    try:
        asking = [str(VENV_PYTHON), "-c", "import sys; print(*sys.version_info[:2], sep='.')"]
        return subprocess.check_output(asking, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL, text=True).strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def has_pip() -> bool:
    return any(VENV_PYTHON.parent.glob("pip*"))


def is_ours() -> bool:
    """Whether this script made the environment. Having installed into it does not show that."""
    return (VENV / MADE_WITH).exists() and not VENV.is_symlink()


def make_environment(fault: str) -> None:
    """Makes .venv, in place of a faulty one only if that was made here too."""
    python = getattr(sys, "_base_executable", sys.executable)  # this may be running from the environment itself
    if VENV.exists() and any(VENV.iterdir()):
        if not is_ours():
            sys.exit(f"{VENV} {fault}, and may hold things of your own. Delete or rename it, and run this again.")
        tell(f"{VENV} {fault}, so it is made again.")
        shutil.rmtree(VENV, ignore_errors=True)  # Windows holds on to a Python that is running
    try:
        VENV.mkdir(exist_ok=True)
        (VENV / MADE_WITH).write_text(own_version())
    except OSError as error:
        sys.exit(f"{VENV} cannot be made: {error.strerror}. Use a folder that you can write to.")
    if not succeeds(python, "-m", "venv", str(VENV)):
        sys.exit(f"Python could not make {VENV}; its message is above. On Debian, install python3-venv.")


def succeeds(*command: str) -> bool:
    """Runs a step of the set-up, away from standard input and output, which may carry prices and a result.

    Its messages are held until it ends, so that Ctrl-C shows no traceback from it.
    """
    step = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    if step.stdout:
        tell(step.stdout.decode(errors="replace").rstrip())
    return step.returncode == 0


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
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        tell(STOPPED)
        sys.exit(INTERRUPTED)
