"""A column of symbols or codes, as its distinct values and a small number for each row."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from urncore.arrays import Ints, Mask, slices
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
        """For each row, whether its label passes the test."""
        return np.array([bool(test(name)) for name in self.names], bool)[self.codes]

    def among(self, names: Collection[str]) -> Mask:
        """For each row, whether its label is one of these."""
        return self.where(lambda name: name in names)

    def counts(self, rows: Mask | slice = slice(None)) -> dict[str, int]:
        """How often each value occurs, commonest first."""
        codes = self.codes[rows]
        totals = np.zeros(len(self.names), np.int64)
        for part in slices(len(codes)):  # bincount widens all that it is given
            totals += np.bincount(codes[part], minlength=len(self.names))
        found = {name: total for name, total in zip(self.names, totals.tolist(), strict=True) if total}
        return {name: found[name] for name in sorted(found, key=lambda name: (-found[name], name))}


def combined(columns: Sequence[Labels]) -> Labels:
    """One label for each combination that occurs, such as "Hold / Yes"."""
    joined = columns[0]
    for column in columns[1:]:
        width = len(column.names)
        # Each pair of codes as one number, from which divmod gives both back.
        pairs, codes = np.unique(joined.codes.astype(np.int64) * width + column.codes, return_inverse=True)
        names = []
        for pair in pairs.tolist():
            first, second = divmod(pair, width)
            names.append(JOINER.join(name for name in (joined.names[first], column.names[second]) if name))
        joined = Labels(tuple(names), codes.astype(_code_type(len(pairs))))
    return joined


def to_labels(chunk: pa.Array) -> Labels:
    coded = as_text(chunk).dictionary_encode()
    names = tuple(coded.dictionary.to_pylist())
    return Labels(names, to_numpy(coded.indices, np.int32).astype(_code_type(len(names))))


def read_labels(column: Column) -> Labels:
    """The labels of a whole column. Each chunk has codes of its own, which are translated into common ones."""
    parts = [chunk if isinstance(chunk, Labels) else to_labels(chunk) for chunk in column]
    names = tuple(dict.fromkeys(name.strip() for part in parts for name in part.names))
    common_code = {name: code for code, name in enumerate(names)}
    code_type = _code_type(len(names))
    codes: list[Ints] = [np.empty(0, code_type)]
    for part in parts:
        translation: Ints = np.array([common_code[name.strip()] for name in part.names], code_type)
        codes.append(translation[part.codes])
    return Labels(names, np.concatenate(codes))


def _code_type(count: int) -> type:
    """The smallest integer type that holds so many codes."""
    if count < 2**7:
        return np.int8
    return np.int16 if count < 2**15 else np.int32
