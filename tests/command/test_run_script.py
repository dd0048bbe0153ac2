"""What `run` and `run.cmd` do, with the installing and the handing over recorded and not done."""

import os
import shutil
import signal
import subprocess
import sys
import time

import pytest

from scripts import run


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """Gives the steps that were taken."""
    root, steps = tmp_path / "My Projects", []
    python = root / ".venv" / "bin" / "python"

    def make_environment():
        for folder in (python.parent, root / ".venv" / "lib" / f"python{run.own_version()}"):
            folder.mkdir(parents=True)
        python.write_text(run.own_version())
        python.with_name("pip").touch()

    make_environment()
    for name in ("requirements.txt", "constraints.txt", "pyproject.toml"):
        (root / name).write_text("")
    for name, value in {"ROOT": root, "VENV": root / ".venv", "VENV_PYTHON": python}.items():
        monkeypatch.setattr(run, name, value)

    def succeeds(*command):
        steps.append(command[2])
        if command[2] == "venv":
            make_environment()
        return True

    monkeypatch.delenv("PYTHON", raising=False)
    monkeypatch.setattr(run, "succeeds", succeeds)
    monkeypatch.setattr(run, "version_of_environment", lambda: python.read_text() if python.exists() else None)
    monkeypatch.setattr(run, "hand_over", lambda *arguments: steps.append(" ".join(arguments)) or 0)
    monkeypatch.chdir(tmp_path)
    return steps


def test_it_installs_once_and_again_when_the_requirements_change(clone, tmp_path):
    run.main([])
    run.main(["fit", "a.csv"])
    assert (clone, os.path.samefile(".", tmp_path)) == (  # noqa: PTH121
        ["pip", "compileall", "-P -m urncore", "-P -m urncore fit a.csv"],
        True,
    )
    (run.ROOT / "requirements.txt").write_text("numpy")
    run.main([])
    assert clone[4:] == ["pip", "compileall", "-P -m urncore"]


def test_a_failed_install_says_so_and_is_tried_again(clone, monkeypatch):
    monkeypatch.setattr(run, "succeeds", lambda *_: False)
    for _ in range(2):
        with pytest.raises(SystemExit, match="pip could not install"):
            run.main(["test"])


FAULTS = {
    "removed": lambda: run.VENV_PYTHON.unlink(),
    "upgraded": lambda: run.VENV_PYTHON.write_text("3.99"),
    "cut short": lambda: (run.VENV / run.UNFINISHED).touch(),
    "without pip": lambda: run.VENV_PYTHON.with_name("pip").unlink(),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_environment_is_made_again_if_it_was_made_here(clone, fault):
    shutil.rmtree(run.VENV)
    run.main([])
    FAULTS[fault]()
    run.main([])
    run.main([])
    assert clone == ["venv", "pip", "compileall", "-P -m urncore"] * 2 + ["-P -m urncore"]


@pytest.mark.parametrize("fault", ["removed", "upgraded"])
def test_the_users_own_environment_is_never_deleted(clone, fault):
    if run.WINDOWS and fault == "upgraded":
        pytest.skip("an environment's folders name no version there")
    run.main([])
    FAULTS[fault]()
    with pytest.raises(SystemExit, match="Delete or rename it"):
        run.main([])
    assert run.VENV_PYTHON.with_name("pip").exists()


def test_another_python_is_used_once_it_is_named(clone, monkeypatch):
    shutil.rmtree(run.VENV)
    run.main([])
    monkeypatch.setattr(run, "own_version", lambda: "3.99")
    run.main([])
    monkeypatch.setenv("PYTHON", "python3.99")
    run.main([])
    assert (clone.count("venv"), clone[5], run.VENV_PYTHON.read_text()) == (2, "venv", "3.99")


def test_the_users_own_environment_keeps_its_python_and_says_so(clone, monkeypatch, capsys):
    run.main([])
    monkeypatch.setattr(run, "own_version", lambda: "3.99")
    monkeypatch.setenv("PYTHON", "python3.99")
    run.main([])
    assert ("venv" in clone, "PYTHON names 3.99. It is your own" in capsys.readouterr().err) == (False, True)


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX shell")
def test_a_link_to_run_works_and_ctrl_c_during_the_install_is_quiet(tmp_path):
    for name in ("run", "scripts/run.py", "requirements.txt", "constraints.txt", "pyproject.toml"):
        (tmp_path / "clone" / name).parent.mkdir(exist_ok=True)
        shutil.copy(run.ROOT / name, tmp_path / "clone" / name)
    (tmp_path / "link").symlink_to("clone/run")
    process = subprocess.Popen(
        [tmp_path / "link", "--version"],
        env=os.environ | {"PYTHON": sys.executable, "PIP_NO_INDEX": "1"},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while process.poll() is None and not (tmp_path / "clone/.venv/pyvenv.cfg").exists():
        time.sleep(0.01)
    os.killpg(process.pid, signal.SIGINT)
    assert (process.communicate()[1], process.returncode) == (f"{run.STOPPED}\n", 130)


def test_an_old_python_is_told_what_is_needed(clone, monkeypatch, capsys):
    monkeypatch.setattr(sys, "version_info", (3, 10, 9))
    assert (run.main([]), "Python 3.11 or newer" in capsys.readouterr().err, clone) == (1, True, [])


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_a_checkout_with_crlf_leaves_each_script_its_own_line_ends(tmp_path):
    names = ["run", "run.cmd"]
    for name in (*names, ".gitattributes"):
        shutil.copy(run.ROOT / name, tmp_path)
    for step in (["init", "-q"], ["add", "."], ["checkout-index", "--all", "--prefix=out/"]):
        subprocess.run(["git", "-c", "core.autocrlf=true", *step], cwd=tmp_path, check=True, capture_output=True)
    assert [b"\r\n" in (tmp_path / "out" / name).read_bytes() for name in names] == [False, True]
