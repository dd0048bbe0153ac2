import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import urncore

ROOT = Path(urncore.__file__).parent
# Each may import only those before it. The loose modules beside them serve all, but for `examples`.
LAYERS = [
    "model",
    "prices",
    "inference",
    "evidence",
    "words",
    "reading",
    "pipeline",
    "charts",
    "report",
    "examples",
    "serving",
    "command",
    "ui",
]


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and not node.level and node.module.startswith("urncore"):
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


GRAPH = {".".join(p.relative_to(ROOT.parent).with_suffix("").parts): set(imports(p)) for p in ROOT.rglob("*.py")}


def layer_of(module):
    return module.split(".")[1]


def reached_from(layer):
    found, waiting = set(), [module for module in GRAPH if layer_of(module) == layer]
    while waiting:
        new = GRAPH.get(waiting.pop(), set()) - found - {"urncore"}
        found, waiting = found | new, waiting + list(new)
    return set(map(layer_of, found))


def test_imports_have_no_circles():
    assert set(TopologicalSorter(GRAPH).static_order()) >= GRAPH.keys()


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_those_before_it(layer):
    assert reached_from(layer) & set(LAYERS) <= set(LAYERS[: LAYERS.index(layer) + 1])


def test_charts_need_no_reading_pages_no_command_and_inference_knows_no_series():
    assert "reading" not in reached_from("charts")
    assert "command" not in reached_from("ui")
    assert "urncore.prices.series" not in {
        name for m, names in GRAPH.items() if layer_of(m) == "inference" for name in names
    }


def test_every_folder_is_a_known_layer_and_none_is_crowded():
    assert {path.parent.name for path in ROOT.glob("*/__init__.py")} == set(LAYERS) - {"examples"}
    assert len(list(ROOT.glob("*.py"))) <= 8
    assert max(len(list(path.parent.glob("*.py"))) for path in ROOT.rglob("__init__.py")) <= 14
