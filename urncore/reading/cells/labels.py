"""A column of symbols or codes, as its distinct values and a small number for each row."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from urncore.arrays import Ints, Mask
from urncore.reading.cells.arrow import as_text, to_numpy
from urncore.reading.table import Column

JOINER = " / "


@dataclass(frozen=True)
class Labels:
    names: tuple[str, ...]
    codes: Ints  # places in `names`

    def __len__(self) -> int:
        return len(self.codes)

    def at(self, rows: Mask | Ints | slice) -> "Labels":
        return Labels(self.names, self.codes[rows])

    def where(self, test: Callable[[str], object]) -> Mask:
        return np.array([bool(test(name)) for name in self.names], bool)[self.codes]

    def counts(self, rows: Mask | slice = slice(None)) -> dict[str, int]:
        """How often each value occurs, commonest first."""
        codes = self.codes[rows]
        parts = np.array_split(codes, len(codes) // 2**22 + 1)  # bincount widens all that it is given
        found = np.sum([np.bincount(part, minlength=len(self.names)) for part in parts], axis=0).tolist()
        pairs = (pair for pair in zip(self.names, found, strict=True) if pair[1])
        return dict(sorted(pairs, key=lambda pair: (-pair[1], pair[0])))


def combined(columns: Sequence[Labels]) -> Labels:
    """One label for each combination that occurs, such as "Hold / Yes"."""
    joined = columns[0]
    for column in columns[1:]:
        pairs, codes = np.unique(joined.codes.astype(np.int64) * len(column.names) + column.codes, return_inverse=True)
        places = (divmod(pair, len(column.names)) for pair in pairs.tolist())
        names = (JOINER.join(filter(None, (joined.names[first], column.names[second]))) for first, second in places)
        joined = Labels(tuple(names), codes.astype(_code_type(len(pairs))))
    return joined


def to_labels(chunk: pa.Array) -> Labels:
    coded = as_text(chunk).dictionary_encode()
    names = tuple(coded.dictionary.to_pylist())
    return Labels(names, to_numpy(coded.indices, np.int32).astype(_code_type(len(names))))


def read_labels(column: Column) -> Labels:
    parts = [chunk if isinstance(chunk, Labels) else to_labels(chunk) for chunk in column]
    places: dict[str, int] = {}
    mappings = [[places.setdefault(name.strip(), len(places)) for name in part.names] for part in parts]
    kind = _code_type(len(places))
    codes: Iterable[Ints] = (np.array(mapping, kind)[part.codes] for mapping, part in zip(mappings, parts, strict=True))
    return Labels(tuple(places), np.concatenate([np.empty(0, kind), *codes]))


def _code_type(count: int) -> type:
    """The smallest integer type that holds so many codes."""
    if count < 2**7:
        return np.int8
    return np.int16 if count < 2**15 else np.int32
