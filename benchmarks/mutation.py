"""How many mistakes the tests catch: `./run mutate [FOLDER or FILE ...]`, by default on all the statistics.

cosmic-ray swaps one arithmetic operator at a time, + with − and × with ÷, in a copy of the project. A swap counts as
caught if the quick tests that mirror its module fail. Other quick tests may catch more, so the share is a lower bound.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).parents[1]
STATISTICS = ("urncore/inference", "urncore/evidence", "urncore/model")
TOOLS = Path(sys.executable).parent
# Starting pytest is most of the work, and this halves it.
LEAN = "--disable-plugin-autoload -p no:cacheprovider -o addopts= --import-mode=importlib --assert=plain --tb=no"
CONFIG = """
[cosmic-ray]
module-path = "{module}"
timeout = 120
test-command = "{python} -B -m pytest -x {lean} -m 'not slow' {tests}"
distributor.name = "local"
filters.operators-filter.exclude-operators = ["^(?!core/ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Div|Div_Mul)$)"]
"""


def tests_for(module: Path) -> Path:
    """The file that mirrors the module, or else the folder."""
    folder = Path("tests", *module.parts[1:-1])
    own = folder / f"test_{module.name}"
    return own if (ROOT / own).exists() else folder


def mutate(module: Path) -> tuple[int, list[str]]:
    """How many swaps were tried in the module, and where those are that the tests missed."""
    with tempfile.TemporaryDirectory() as temporary:
        copy = Path(temporary, "copy")
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", f"{module.stem}.*.pyc"))
        config = CONFIG.format(module=module.as_posix(), python=sys.executable, lean=LEAN, tests=tests_for(module))
        (copy / "config.toml").write_text(config)

        def run(tool: str, *arguments: str) -> str:
            return subprocess.check_output([TOOLS / tool, *arguments], cwd=copy, text=True)

        run("cosmic-ray", "baseline", "config.toml")
        run("cosmic-ray", "init", "config.toml", "session")
        run("cr-filter-operators", "session", "config.toml")
        run("cosmic-ray", "exec", "config.toml", "session")
        jobs = [json.loads(line) for line in run("cosmic-ray", "dump", "session").splitlines()]
        lines = (copy / module).read_text(encoding="utf-8").splitlines()
    tried = [(job["mutations"][0], result) for job, result in jobs if result["worker_outcome"] != "skipped"]
    missed = sorted(swap["start_pos"] for swap, result in tried if result["test_outcome"] == "survived")
    return len(tried), [f"{module}:{line}:{column}  {lines[line - 1].strip()}" for line, column in missed]


def main(paths: list[str]) -> None:
    found = (file for path in paths or STATISTICS for file in (*(ROOT / path).rglob("*.py"), ROOT / path))
    modules = sorted(file.relative_to(ROOT) for file in found if file.is_file() and file.name != "__init__.py")
    tried = missed = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for module, (count, survivors) in zip(modules, pool.map(mutate, modules), strict=True):
            print(f"{module}: {count - len(survivors)} of {count} caught", *survivors, sep="\n    ", flush=True)
            tried, missed = tried + count, missed + len(survivors)
    print(f"In all: {tried - missed} of {tried} caught")


if __name__ == "__main__":
    main(sys.argv[1:])
