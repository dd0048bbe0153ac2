"""Between Arrow and NumPy. Arrow's own conversions import pandas, which takes as long as reading a million rows."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from urncore.arrays import Floats, Mask


def texts(cells: Sequence[str]) -> pa.Array:
    """An Arrow array of these strings."""
    encoded = [cell.encode(errors="replace") for cell in cells]
    ends = np.cumsum([0, *map(len, encoded)], dtype=np.int32)
    return pa.Array.from_buffers(pa.string(), len(cells), [None, _owned(ends.data), _owned(b"".join(encoded))])


def from_numpy(values: NDArray[Any]) -> pa.Array:
    """An Arrow array with a copy of these values."""
    if values.dtype == bool:
        return from_numpy(values.view(np.uint8)).cast(pa.bool_())
    data = _owned(np.ascontiguousarray(values).data)
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), [None, data])


def to_numpy(array: pa.Array, dtype: type) -> NDArray[Any]:
    """A view of the values, which are arbitrary where the array has nulls."""
    return np.frombuffer(array.buffers()[1] or b"", dtype, array.offset + len(array))[array.offset :]


def to_mask(array: pa.Array) -> Mask:
    return to_numpy(array.cast(pa.uint8()), np.bool_)


def to_floats(array: pa.Array) -> Floats:
    """The values as floats, with NaN for a null."""
    values = to_numpy(array.cast(pa.float64(), safe=False), np.float64)
    return np.where(to_mask(array.is_null()), np.nan, values) if array.null_count else values


def as_text(array: pa.Array) -> pa.Array:
    """Any array as strings, with an empty one for a null or for a value that has no text form."""
    try:
        text = _utc_as_text(array) if getattr(array.type, "tz", None) == "UTC" else array.cast(pa.string())
    except pa.ArrowException:
        text = pa.nulls(len(array), pa.string())
    return pc.coalesce(text, texts([""])[0]) if text.null_count else text


def _utc_as_text(instants: pa.Array) -> pa.Array:
    """Such as 2024-03-04 09:30:00Z. Arrow would look UTC up in a database of zones, which Windows may lack."""
    clock = instants.cast(pa.timestamp(instants.type.unit)).cast(pa.string())
    suffix, separator = texts(["Z", ""])
    return pc.binary_join_element_wise(clock, suffix, separator)


def is_among(array: pa.Array, cells: Sequence[str]) -> Mask:
    return to_mask(pc.is_in(array, texts(cells)))


def arrow_reader(data: bytes) -> pa.BufferReader:
    return pa.BufferReader(_owned(data))


def _owned(data: bytes | memoryview) -> pa.Buffer:
    """A copy that Arrow owns. Its threads abort the process if they release Python's memory as Python exits."""
    view = memoryview(data).cast("B") if len(data) else memoryview(b"")
    buffer = pa.allocate_buffer(len(view))
    if len(view):
        np.frombuffer(buffer, np.uint8)[:] = view
    return buffer
