"""Which data the Fit and Forecast pages are about: an example, or one of the visitor's own files."""

import re
from dataclasses import dataclass
from itertools import chain, count

import streamlit as st

from urncore.errors import InputError, Question, listing
from urncore.examples import EXAMPLES
from urncore.reading.formats.text.header import unique_names
from urncore.reading.limits import SERVED
from urncore.reading.source import PriceFile
from urncore.ui import address, visits
from urncore.ui.address import NO_EXAMPLES
from urncore.ui.controls import controlled
from urncore.ui.files import reuse, shelf, uploads
from urncore.ui.options import file_options, store
from urncore.ui.router import open_page
from urncore.ui.widgets import show_lines
from urncore.ui.workspace import Workspace

PASTED = re.compile(r"pasted( [0-9]+)?\.txt")
SEARCH = "search"  # where the visit keeps what Compare is searched for


@dataclass(frozen=True)
class Apart:
    """Files that were dropped together, and did not all join."""

    keys: list[str]
    why: str  # holds the files' names


def titles() -> dict[str, str]:
    """The visitor's files and the examples, by key. Each title differs, because Streamlit tells options apart by it."""
    files = shelf.own_files()
    latest = {file.name: key for key, file in files.items()}
    own = {key: file.name if latest[file.name] == key else f"{file.name} (earlier)" for key, file in files.items()}
    named = own | {key: example.title for key, example in EXAMPLES.items()}
    return dict(zip(named, unique_names(list(named.values())), strict=True))


def choose(key: str, on_this_page: bool = True) -> None:
    """Turns to other data, with the sampling that it last had."""
    left = address.current().data
    if shelf.holds(left):  # its sampling is in the address, which is about to change, so store that with the rest
        store(left, file_options(left))
    change = address.go if on_this_page else address.prepare
    change(data=key, sample=file_options(key).whole.get("sample"), step=None, fit=None, lags=None)


def compare_only(keys: list[str]) -> None:
    """Opens Compare on every series of these files, and of no others."""
    left_out = shelf.left_out_of_compare()
    left_out.clear()
    left_out.update(shelf.own_files().keys() - set(keys))
    visits.current().choices.pop(SEARCH, None)
    address.prepare(symbols=None, examples=",".join(key for key in keys if key in EXAMPLES) or NO_EXAMPLES)
    open_page("compare")


def remove(key: str) -> None:
    shelf.remove(key)
    if key == address.current().data:
        choose(address.latest_data())


def data_chooser() -> None:
    """Draws the ways to upload and to paste, and the box with the data in use."""
    uploads.uploader("uploader", _take_upload)
    with st.popover("Paste", icon=":material/content_paste:"), st.form("paste", border=False):
        st.text_area("One price on each line, or a table", key="paste_text", height=200, persist_state="session")
        st.form_submit_button("Use these prices", on_click=_take_paste)
    key, names = address.current().data, titles()
    st.selectbox(
        "Data in use",
        names,
        list(names).index(key) if key in names else None,
        placeholder="Choose the data",
        format_func=names.__getitem__,
        label_visibility="collapsed",
        **controlled("data", key if key in names else None, choose),
    )
    if key in shelf.own_files():
        st.button(
            "", help="Remove", key="remove", on_click=remove, args=(key,), type="tertiary", icon=":material/delete:"
        )
    _show_apart(key)
    reuse.show_notice()


def keep_apart(key: str) -> None:
    """Replaces files that were joined by each on its own."""
    parts = shelf.file_of(key).parts
    shelf.remove(key)
    _note_apart(shelf.keep(parts), f"The {len(parts)} files are kept separately.")


def _take_upload(files: list[PriceFile]) -> None:
    """Takes the prices, and then the options of any earlier result that came with them, or after them."""
    st.session_state.pop("apart", None)
    prices, earlier = reuse.split_off_earlier(files)
    versus = earlier.options.get("versus") if earlier else None
    if isinstance(versus, dict):  # its second leg is no part of the series
        second = [file for file in prices if reuse.plain_name(file.name) == reuse.plain_name(versus["file"])]
        shelf.keep(second)
        prices = [file for file in prices if file not in second]
    if prices:
        _take_prices(prices)
    if earlier and address.current().data in shelf.own_files():
        reuse.apply_earlier(earlier, address.current().data)
    elif earlier:
        reuse.wait_for_prices(earlier)


def _take_prices(files: list[PriceFile]) -> None:
    """Files that make one series are joined. Any that cannot be read is set aside, and so are all that do not join."""
    if key := _joined(files):
        reuse.take_over_choices(key)
        choose(key)
        return
    # They did not join. If some cannot be read, the others get a second try together.
    had = set(shelf.own_files())
    keys = shelf.keep(files)
    for key in keys:
        reuse.take_over_choices(key)
    bad = [key for key in keys if _error_in(key)]
    good = [key for key in keys if key not in bad]
    why = f"The {len(keys)} files do not make one series, so they are kept separately."
    if bad:
        why = f"{listing([shelf.file_of(key).name for key in bad], 3)} could not be read. Choose it to see why."
        if len(good) > 1 and (joined := _joined([shelf.file_of(key) for key in good])):
            for key in set(good) - had:
                shelf.remove(key)
            good = [joined]
    _note_apart([key for key in (*good, *bad) if shelf.holds(key)], why)


def _joined(files: list[PriceFile]) -> str | None:
    """The key of these files as one series, if they make one. A single file is kept whatever it holds."""
    had = set(shelf.own_files())
    (key,) = shelf.keep([PriceFile.joining(files)])
    if len(files) == 1 or key in had or _error_in(key) is None:
        return key
    shelf.remove(key)
    return None


def _error_in(key: str) -> InputError | None:
    """Why a file gives no prices. One that only needs a question answered is sound."""
    try:
        Workspace(key).unfiltered()
    except Question:
        return None
    except InputError as error:
        return error
    return None


def _note_apart(keys: list[str], why: str) -> None:
    st.session_state["apart"] = Apart(keys, why)
    choose(keys[0])


def _show_apart(key: str) -> None:
    """While one of some files that did not join is in use, says why and offers to compare them."""
    apart = st.session_state.get("apart")
    if apart is None or key not in apart.keys or not all(map(shelf.holds, apart.keys)):
        return
    with st.container(key="apart_notice", horizontal=True, vertical_alignment="center", gap="small"):
        show_lines(apart.why)
        if st.button("Compare them →", type="tertiary"):
            compare_only(apart.keys)
        st.button("Dismiss", on_click=st.session_state.pop, args=("apart",), type="tertiary")


def _take_paste() -> None:
    """Makes a file of the pasted text, and shows it. Earlier pastes stay, but for any that could not be read."""
    data = st.session_state["paste_text"].encode(errors="replace")
    if not data.strip():
        return
    pasted = {key: file for key, file in shelf.own_files().items() if PASTED.fullmatch(file.name)}
    for key in [key for key in pasted if _error_in(key)]:
        shelf.remove(key)
        del pasted[key]
    names = chain(["pasted.txt"], (f"pasted {number}.txt" for number in count(2)))
    name = next(name for name in names if all(file.name != name or file.data == data for file in pasted.values()))
    (key,) = shelf.keep([PriceFile(name, data, limits=SERVED)])
    choose(key)
