"""How many mistakes the quick tests catch: `./run mutate [--sample 60] [--seed 0] [FOLDER or FILE ...]`.

A mistake is one swap of an operator: + with −, × with ÷, a comparison with its opposite, `and` with `or`, or a `not`
left out. A seeded sample is planted in one copy of the project, each behind a switch. A first run of the quick tests
notes which of them reach each swap. Each is then switched on, and given half a minute of the likeliest tests.
The others may catch more, so the share is a lower bound.
"""

import argparse
import ast
import copy
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
PACKAGES = [f"urncore/{name}" for name in ("model", "inference", "evidence", "reading", "words", "report")]
PAIRS = [(ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.And, ast.Or), (ast.Lt, ast.GtE), (ast.Gt, ast.LtE)]
PAIRS += [(ast.Eq, ast.NotEq), (ast.In, ast.NotIn), (ast.Is, ast.IsNot)]
OPPOSITES: dict[type, type] = dict(PAIRS) | {second: first for first, second in PAIRS}
SECONDS_OF_TESTS, SECONDS_IF_STUCK = 30, 150
PYTEST = [sys.executable, "-m", "pytest", "-q", "-p", "benchmarks.mutation_switch", "-m", "not slow", "--tb=no"]


class Site(NamedTuple):
    path: Path  # from the project's root
    place: int  # among the file's nodes, in the order of `ast.walk`
    line: int
    change: str


class Timed(NamedTuple):
    name: str
    seconds: float
    reached: list[int]  # the numbers of the swaps

    @property
    def file(self) -> str:
        return self.name.partition("::")[0]


def swapped(node: ast.AST) -> ast.expr | None:
    """The expression with its operator swapped, or None if it has none to swap."""
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.Not):
        return ast.UnaryOp(ast.Not(), copy.copy(node))
    if isinstance(node, ast.BinOp | ast.BoolOp) and type(node.op) in OPPOSITES:
        other = copy.copy(node)
        other.op = OPPOSITES[type(node.op)]()
        return other
    if isinstance(node, ast.Compare):
        return ast.Compare(node.left, [OPPOSITES[type(node.ops[0])](), *node.ops[1:]], node.comparators)
    return None


def parsed(path: Path) -> ast.Module:
    return ast.parse((ROOT / path).read_text(encoding="utf-8"))


def sites_in(path: Path) -> list[Site]:
    sites = []
    for place, node in enumerate(ast.walk(parsed(path))):
        if isinstance(node, ast.expr) and (other := swapped(node)):
            sites.append(Site(path, place, node.lineno, f"{ast.unparse(node)[:90]}  →  {ast.unparse(other)[:90]}"))
    return sites


def with_switches(path: Path, sample: list[Site]) -> str:
    """The file's source, in which the sample's n-th site reads `swapped if is_mutant(n) else as_it_was`."""
    tree = parsed(path)
    nodes = list(ast.walk(tree))
    numbers = {nodes[site.place]: number for number, site in enumerate(sample) if site.path == path}

    class Planter(ast.NodeTransformer):
        def visit(self, node: ast.AST) -> ast.AST:
            self.generic_visit(node)
            if node in numbers and isinstance(node, ast.expr) and (other := swapped(node)):
                return ast.IfExp(ast.parse(f"is_mutant({numbers[node]})", mode="eval").body, other, node)
            return node

    return ast.unparse(Planter().visit(tree))


def timed_tests(project: Path) -> list[Timed]:
    """Runs the quick tests with every switch off."""
    if subprocess.run(PYTEST, cwd=project, stdout=sys.stderr).returncode:
        sys.exit("The quick tests fail even without a swap.")
    return [Timed(*json.loads(line)) for line in (project / "reached.jsonl").read_text().splitlines()]


def likeliest_tests(number: int, tests: list[Timed]) -> list[str]:
    """The quickest of those that reach this swap; then of their neighbours; then of the rest.

    A test can depend on a swap without reaching it, through a shared fixture, a cache or a constant.
    """
    files = {test.file for test in tests if number in test.reached}
    chosen, total = [], 0.0
    for test in sorted(tests, key=lambda test: (number not in test.reached, test.file not in files, test.seconds)):
        if total < SECONDS_OF_TESTS:
            chosen.append(test.name)
            total += test.seconds
    return chosen


def is_caught(project: Path, tests: list[Timed], number: int) -> bool:
    chosen = likeliest_tests(number, tests)
    (project / f"tests_{number}.json").write_text(json.dumps(chosen))
    command = [*PYTEST, "-x", "-n0", *dict.fromkeys(test.partition("::")[0] for test in chosen)]
    environment = os.environ | {"MUTANT": str(number)}
    try:
        done = subprocess.run(command, cwd=project, env=environment, capture_output=True, timeout=SECONDS_IF_STUCK)
    except subprocess.TimeoutExpired:
        return True
    return done.returncode in (1, 2)  # a test failed, or could not be imported


def main() -> None:
    parser = argparse.ArgumentParser(prog="run mutate")
    parser.add_argument("paths", nargs="*", default=PACKAGES)
    parser.add_argument("--sample", type=int, default=60)
    parser.add_argument("--seed", type=int, default=0)
    given = parser.parse_args()
    found = {file for path in given.paths for file in (*(ROOT / path).rglob("*.py"), ROOT / path) if file.is_file()}
    sites = [site for file in sorted(found) for site in sites_in(file.relative_to(ROOT))]
    sample = random.Random(given.seed).sample(sites, min(given.sample, len(sites)))

    with tempfile.TemporaryDirectory() as temporary:
        project = Path(temporary, "project")
        shutil.copytree(ROOT, project, ignore=shutil.ignore_patterns(".git", ".venv", ".*cache", "__pycache__"))
        for path in {site.path for site in sample}:
            (project / path).write_text(with_switches(path, sample), encoding="utf-8")
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # compiling the tests is much of a short run
        tests, missed = timed_tests(project), 0
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            outcomes = pool.map(partial(is_caught, project, tests), range(len(sample)))
            for number, (site, caught) in enumerate(zip(sample, outcomes, strict=True)):
                if not caught:
                    missed += 1
                    reaching = sum(number in test.reached for test in tests)
                    print(f"{site.path}:{site.line}, in {reaching} tests:  {site.change}", flush=True)
    print(f"Caught {len(sample) - missed} of {len(sample)}, drawn from {len(sites):,}.")


if __name__ == "__main__":
    main()
