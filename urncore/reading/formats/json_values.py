"""What both kinds of JSON share: a bound on nesting, the fields of records, and values as columns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa

from urncore.arrays import slices
from urncore.errors import InputError
from urncore.reading.cells.arrow import texts
from urncore.reading.content import PIECE_BYTES
from urncore.reading.formats.workers import LONGEST_TEXT
from urncore.reading.limits import MAX_NESTING, check_columns

Path = tuple[str, ...]
MAX_DEPTH = 8
MOST_RARE_FIELDS = 500
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_STEPS = np.zeros(256, np.int8)  # by byte: how it changes the depth
_STEPS[list(b"[{")], _STEPS[list(b"]}")] = 1, -1


def check_nesting(text: bytes) -> None:
    """Refuses JSON that is nested too deeply. Parsers call themselves for each level, and a native one dies of it."""
    if b"\\" in text:  # an escaped quote does not end a string
        text = text.replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(text.translate(None, _NOT_STRUCTURE), np.uint8)  # only brackets and quotes are left
    depth, starts_in_string = 0, 0
    for slab in slices(len(marks), PIECE_BYTES):
        part = marks[slab]
        in_string = (np.cumsum(part == ord('"'), dtype=np.uint8) + starts_in_string) % 2
        depths = depth + np.cumsum(np.where(in_string, 0, _STEPS[part]), dtype=np.int32)
        if depths.max() > MAX_NESTING:
            raise InputError(f"The JSON is nested deeper than the limit of {MAX_NESTING} levels. Export plain records.")
        depth, starts_in_string = int(depths[-1]), int(in_string[-1])


def common_paths(records: Sequence[Any], unwrap: bool = False) -> list[Path]:
    """The fields of some records. One that only a single record of many has is data, such as an order's id."""
    counts = Counter(path for record in records if isinstance(record, dict) for path, _ in leaves(record, unwrap))
    common = {path for path, count in counts.items() if count > len(records) / 10 + 1}
    check_columns(len(common))
    commonest = counts.most_common(len(common) + MOST_RARE_FIELDS)
    common |= {path for path, count in commonest if count > 1 or len(records) < 50}
    return [path for path in counts if path in common]


def leaves(node: dict[str, Any], unwrap: bool, above: Path = ()) -> Iterator[tuple[Path, Any]]:
    """Each value that is not an object, with the keys that lead to it. `unwrap` looks inside lists of one object."""
    for key, value in node.items():
        inner = value[0] if unwrap and isinstance(value, list) and len(value) == 1 else value
        if isinstance(inner, dict) and len(above) < MAX_DEPTH:
            yield from leaves(inner, unwrap, (*above, key))
        else:
            yield (*above, key), value


def value_at(node: Any, path: Path) -> Any:
    """The value that these keys lead to, or None. A list of one item counts as that item."""
    for key in path:
        node = node[0] if isinstance(node, list) and len(node) == 1 else node
        node = node.get(key) if isinstance(node, dict) else None
    return node


def to_array(values: list[Any]) -> pa.Array:
    """The values as numbers or booleans if they all are such, and otherwise as text."""
    kinds = set(map(type, values)) - {type(None)}
    if kinds and (kinds <= {int, float} or kinds == {bool}):
        with suppress(pa.ArrowException, OverflowError):
            return pa.array(values)
    return texts(
        ["" if value is None or isinstance(value, list | dict) else str(value)[:LONGEST_TEXT] for value in values]
    )
