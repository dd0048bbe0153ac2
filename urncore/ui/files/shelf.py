"""A visitor's own files: uploads and pasted prices, oldest first. Their number and their bytes are bounded."""

from collections.abc import Sequence

import streamlit as st

from urncore.errors import listing
from urncore.examples import EXAMPLES
from urncore.reading.limits import MB
from urncore.reading.source import PriceFile
from urncore.ui import visits
from urncore.ui.memo import forget_all

OPTIONS = "file_options"  # where the visit keeps each file's record of options, by its key
MOST_FILES = 40
MOST_BYTES = 200 * MB  # the latest file is kept whatever its size


def own_files() -> dict[str, PriceFile]:
    """The files by their keys. A key only counts the visitor's uploads, and so may stand in the address."""
    return visits.current().files


def left_out_of_compare() -> set[str]:
    """The keys of the files that are not ticked there."""
    return visits.current().choices.setdefault("left_out_of_compare", set())


def holds(key: str) -> bool:
    return key in EXAMPLES or key in own_files()


def file_of(key: str) -> PriceFile:
    return own_files().get(key) or EXAMPLES[key].file


def keep(files: Sequence[PriceFile]) -> list[str]:
    """Adds these files, and drops the oldest to make room. Gives the keys of those that were kept."""
    kept, keys, dropped = own_files(), [], []
    for file in files:
        key = _key_of_copy(file) or _new_key()
        kept.pop(key, None)  # so that a copy counts as the latest
        kept[key] = file
        keys.append(key)
    while len(kept) > 1 and (len(kept) > MOST_FILES or sum(file.size for file in kept.values()) > MOST_BYTES):
        oldest = next(iter(kept))
        dropped.append(kept[oldest].name)
        remove(oldest)
    st.session_state["dropped_names"] = dropped
    return [key for key in dict.fromkeys(keys) if key in kept]


def _key_of_copy(file: PriceFile) -> str | None:
    """The key of the same file, if it was uploaded before. It then keeps its corrections."""
    return next((key for key, old in own_files().items() if (old.name, old.sha256) == (file.name, file.sha256)), None)


def _new_key() -> str:
    visit = visits.current()
    visit.uploads_so_far += 1
    return str(visit.uploads_so_far)


def remove(key: str) -> None:
    """Forgets the file, its corrections, and all that was worked out."""
    if own_files().pop(key, None):
        visits.current().choices.get(OPTIONS, {}).pop(key, None)
        forget_all()
        visits.return_free_memory()


def show_dropped() -> None:
    """Names the files that made room for the latest upload, until the next one."""
    if names := st.session_state.get("dropped_names"):
        limit = f"Up to {MOST_FILES} files and {MOST_BYTES // MB} MB are kept."
        st.container(key="dropped").text(f"Dropped to make room: {listing(names, 5)}. {limit}")
