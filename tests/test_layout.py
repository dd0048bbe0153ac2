import ast
from graphlib import TopologicalSorter
from pathlib import Path

import urncore

ROOT = Path(urncore.__file__).parent


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and not node.level and node.module.startswith("urncore"):
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


def test_imports_have_no_circles_and_inference_has_no_words():
    graph = {".".join(p.relative_to(ROOT.parent).with_suffix("").parts): set(imports(p)) for p in ROOT.rglob("*.py")}
    assert set(TopologicalSorter(graph).static_order()) >= graph.keys()
    used = {name for module, names in graph.items() if ".inference." in module for name in names}
    assert not [name for name in used if name.startswith(("urncore.words", "urncore.prices.series"))]
