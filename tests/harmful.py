"""Small files whose structure is extreme in depth, sparseness or repetition, by a size that is passed in."""

import bz2
import gzip
import io
import json
import lzma
import zipfile

import numpy as np
import pyarrow as pa
import pyarrow.parquet
from openpyxl.utils import get_column_letter

from tests.reading.test_containers import CSV, feather, saved, xlsx, zipped, zstd
from tests.series import PRICES

PACKERS = {"gzip": gzip.compress, "bzip2": bz2.compress, "xz": lzma.compress, "zstandard": zstd}


def _records(more):
    return "".join(f'{{"price": {PRICES[row % 12]}, {text}}}\n' for row, text in enumerate(more))


def _parquet(**columns):
    return saved(
        lambda stream: pa.parquet.write_table(pa.table(columns), stream, compression="zstd", store_schema=False)
    )


def _nested(depth):
    column = pa.array(PRICES)
    for _ in range(depth):
        column = pa.StructArray.from_arrays([column], ["a"])
    return column


def _repeated_text(size):
    return pa.DictionaryArray.from_arrays(np.zeros(size, np.int32), ["x" * size])


def _ods(repeats):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table"))
    cell = '<table:table-cell office:value-type="float" office:value="{}" table:number-columns-repeated="{}"/>'
    rows = "".join(f"<table:table-row>{cell.format(price, 1)}</table:table-row>" for price in PRICES)
    rows += f'<table:table-row table:number-rows-repeated="{repeats}">{cell.format(1, repeats // 8)}</table:table-row>'
    body = f'<office:body><office:spreadsheet><table:table table:name="A">{rows}</table:table></office:spreadsheet>'
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml", f"<office:document-content {spaces}>{body}</office:body></office:document-content>"
        )
    return stream.getvalue()


def _wrapped(times):
    data = CSV
    for _ in range(times):
        data = zipped(a_zip=data)
    return data


SHAPES = {
    "deep lists in json lines": lambda n: _records(['"a": 1', f'"a": {"[" * n}{"]" * n}']),
    "deep objects in json": lambda n: '{"a":' * n + json.dumps(PRICES) + "}" * n,
    "deep tables in html": lambda n: "<table><tr><td>1" * n,
    "deep structs in parquet": lambda n: _parquet(price=PRICES, a=_nested(min(n, 300))),
    "deep archives": lambda n: _wrapped(n.bit_length()),
    "new keys in json lines": lambda n: _records(f'"k{row}": 1' for row in range(n)),
    "new keys in json": lambda n: json.dumps([{"price": PRICES[row % 12], f"k{row}": 1} for row in range(n)]),
    "ragged rows in json": lambda n: json.dumps([[1.5] * n, *[[2.5]] * n]),
    "one wide row in csv": lambda n: "a" + ",b" * n + "\n" + "1.5\n" * n,
    "spans in html": lambda n: "<table>" + f'<tr><td colspan="{n}" rowspan="{n}">1.5</td></tr>' * (n // 8),
    "a stray cell in xlsx": lambda n: xlsx(f"{get_column_letter(min(n, 16_384))}{min(32 * n, 2**20)}"),
    "repeated cells in ods": _ods,
    "repeated text in parquet": lambda n: _parquet(symbol=_repeated_text(2 * n), price=np.resize(PRICES, 2 * n)),
    "repeated text in feather": lambda n: feather(symbol=_repeated_text(2 * n), price=np.resize(PRICES, 2 * n)),
    "a long run in feather": lambda n: feather(price=pa.RunEndEncodedArray.from_arrays([n * n], [1.5])),
    **{
        f"blank lines in {name}": lambda n, pack=pack: pack(CSV) + pack(b"\n" * 32 * n) * 200
        for name, pack in PACKERS.items()
    },
    "one row repeated in gzip": lambda n: gzip.compress(b"1\n" * 16 * n) * 140,
    "one endless line in gzip": lambda n: gzip.compress(b"1" * 32 * n) * 600,
}


def harmful(shape, size=40_000):
    data = SHAPES[shape](size)
    return data.encode() if isinstance(data, str) else data
