"""What `run` and `run.cmd` do, with the installing and the handing over recorded and not done."""

import os
import shutil
import subprocess
import sys

import pytest

from scripts import run


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """Gives the steps that were taken."""
    root, steps = tmp_path / "My Projects", []
    python = root / ".venv" / "bin" / "python"
    python.parent.mkdir(parents=True)
    for name in ("requirements.txt", "constraints.txt", "pyproject.toml", python, python.with_name("pip")):
        (root / name).write_text("")
    for name, value in {"ROOT": root, "VENV": root / ".venv", "VENV_PYTHON": python}.items():
        monkeypatch.setattr(run, name, value)
    monkeypatch.setattr(run, "succeeds", lambda *command: steps.append(command[2]) or True)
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
