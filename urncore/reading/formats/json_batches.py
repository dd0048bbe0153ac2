"""JSON in which each message holds a list of trades, as in the logs of websockets and the pages of a download.

{"topic": "trades", "data": [{"p": 101.5, "T": 1709544600123}, {"p": 101.6, "T": 1709544600150}]}
"""

from collections import ChainMap, Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

import numpy as np

from urncore.prices.quality import lag_one_correlation
from urncore.reading.cells.numbers import read_number
from urncore.reading.columns.behaviour import direction
from urncore.reading.formats.json_values import MAX_DEPTH, Path, common_paths, value_at
from urncore.reading.limits import MAX_PRICE
from urncore.reading.names import PRICE_ROLES, Role, role_of
from urncore.reading.vendors import BOOK_KEYS

Record = dict[str, Any]
Around = ChainMap[str, Any]
MOST_SHARED_FIELDS = 40
SMOOTH = 0.8  # the correlation of each value with the next
FEWEST_CELLS = 3  # in a trade that is written as a list. With two, it is a level of the book


def find_batch(lines: Sequence[Any]) -> Path | None:
    """The keys that lead to the most trades. None if the lines have a price of their own, or hold no such list."""
    if any(_names_a_price(path[-1]) for path in common_paths(lines) if not _holds_lists(lines, path)):
        return None
    counts: Counter[Path] = Counter()
    for line in lines:
        counts.update(path for path, record, _ in _items(line, (), ChainMap()) if _may_be_a_trade(record))
    for path, _ in counts.most_common():
        if not path or not _is_a_book(path[-1]):
            return path
    return None


def joined_batches(rows: list[Any], key: str) -> list[Any]:
    """One list of records, if the rows under this key of a document are lists of records. Otherwise the rows."""
    are_batches = all(isinstance(batch, list) and all(isinstance(record, dict) for record in batch) for batch in rows)
    if _is_a_book(key) or not are_batches:
        return rows
    return [record for batch in rows for record in batch] or rows


def _is_a_book(key: str) -> bool:
    """Whether a list under this key, such as "bids", holds the levels of an order book, which are no batch of
    trades.
    """
    return key.lower() in BOOK_KEYS


def have_a_series(lines: Sequence[Any]) -> bool:
    """Whether the lines have a field of their own that moves as a price does, such as an account's equity."""
    for path in common_paths(lines):
        values = np.array([_number(value_at(line, path)) for line in lines])
        wandering = np.isfinite(values).mean() > 0.5 and np.nanstd(values) > 0 and not direction(values, stray=0.2)
        if wandering and lag_one_correlation(values) > SMOOTH:
            return True
    return False


def _number(value: Any) -> float:
    number = read_number(str(value)[:40], "point") if isinstance(value, int | float | str) else np.nan
    return number if abs(number) < MAX_PRICE else np.nan


def unbatched(line: Any, batch: Path, fields: Iterable[str] | None = None) -> Iterator[Record]:
    """Each trade of the line, followed by these `fields` of the message around it, such as the symbol.

    By default they are the message's first few. It may have thousands, and as many trades.
    """
    last_message, shared = None, {}
    for path, record, around in _items(line, (), ChainMap()):
        if path != batch:
            continue
        if around is not last_message:
            keys = islice(around, MOST_SHARED_FIELDS) if fields is None else fields
            shared = {key: around[key] for key in keys if key in around}
            last_message = around
        yield record | {key: value for key, value in shared.items() if key not in record}


def _items(node: Any, path: Path, around: Around, depth: int = 0) -> Iterator[tuple[Path, Record, Around]]:
    """Every item of a list that could be a row, with the keys that lead to it and the plain fields on the way."""
    if depth > MAX_DEPTH:
        return
    if isinstance(node, dict):  # such as {"symbol": "X", "trades": [...]}, whose symbol goes with each trade
        around = around.new_child({key: value for key, value in node.items() if not isinstance(value, list | dict)})
        for key, child in node.items():
            if isinstance(child, list | dict):
                yield from _items(child, (*path, key), around, depth + 1)
    elif isinstance(node, list):
        for item in node:
            if isinstance(item, dict):
                yield path, item, around
            elif isinstance(item, list) and not any(isinstance(cell, list | dict) for cell in item):  # ["101.5", "2"]
                yield path, {str(place): cell for place, cell in enumerate(item, 1)}, around
                continue
            yield from _items(item, path, around, depth + 1)


def _may_be_a_trade(record: Record) -> bool:
    """Whether the record names a price, or was a list such as [101.5, 3, 1709544600], whose keys are "1", "2", "3"."""
    if "1" in record:
        return len(record) >= FEWEST_CELLS
    return any(_names_a_price(key) and not isinstance(value, list) for key, value in record.items())


def _names_a_price(key: str) -> bool:
    return role_of(key) in (*PRICE_ROLES, Role.VALUE)


def _holds_lists(lines: Sequence[Any], path: Path) -> bool:
    return any(isinstance(value_at(line, path), list) for line in lines)
