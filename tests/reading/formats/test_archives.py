"""Archives, streams, files on disk, several files, and the limits on each."""

import gzip
import io
import os
import zipfile
from dataclasses import replace

import pytest

from tests.reading.test_containers import CSV, xlsx, zipped
from tests.series import PRICES, read
from urncore import progress
from urncore.errors import InputError
from urncore.reading import content, limits, source
from urncore.reading.limits import GB, LOCAL, MB, SERVED
from urncore.reading.options import TableOptions
from urncore.reading.source import PriceFile
from urncore.reading.table import Parse


def test_three_wrappings_are_opened_and_described():
    data = gzip.compress(zipped(a_gz=gzip.compress(CSV)))
    assert read(data).reading.description.endswith(", in gzip, in zip, in gzip")
    for deeper in (gzip.compress(data), zipped(a_gz=data)):
        with pytest.raises(InputError, match="archives within archives"):
            read(deeper)


@pytest.mark.parametrize(
    ("members", "tables"),
    [
        ({"a.csv": CSV, "b.bin": CSV * 2, "__MACOSX/a.csv": CSV, "readme.txt": CSV, "c.csv": b""}, ("a.csv",)),
        ({"b.bin": CSV, "c.bin": CSV + b"\n"}, ("c.bin", "b.bin")),
        ({"readme.txt": CSV}, ("readme.txt",)),
    ],
)
@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_BZIP2])
def test_the_members_that_may_be_tables(members, tables, method):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    series = read(data)
    assert (series.reading.tables, series.prices.tolist()) == (tables, PRICES)


def test_the_choice_of_table_passes_to_an_only_member_and_among_several_it_is_a_guess():
    inner = zipped(a_csv=CSV, b_csv=b"1.5\n2.5\n")
    assert read(zipped(x_zip=inner), table="b.csv").prices.tolist() == [1.5, 2.5]
    assert read(zipped(x_zip=inner), table="x.zip").reading.table == "a.csv"
    assert "several tables, and “a.csv” was read" in read(zipped(x_zip=inner, y_csv=b"1\n")).reading.notes[0]
    assert read(zipped(x_zip=xlsx(), y_csv=b"1\n"), table="y.csv").reading.notes == ()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped(), "archive is empty"),
        (zipped(a_csv=CSV)[:-30], "zip archive is damaged"),
        (b" " * 5000, "file is empty"),
        (b"\n" * 5000 + b"1.5", "does not start with rows"),
        (b"1.5\n" * 24 + b"\x01\x01\x01\n", "binary"),
        (b'{"a": 1,\n"b": [', "cut short at line 2"),
    ],
    ids=range(6),
)
def test_what_is_no_table(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


def test_a_few_control_characters_and_brackets_are_still_text():
    assert len(read(b"1.5\n" * 24 + b"1\x01\x01\n").prices) == 24
    assert read(b"[Close]\n1.5\n2.5\n").prices.tolist() == [1.5, 2.5]


def test_a_long_stream_keeps_its_head_and_four_spots_and_gives_any_slice(monkeypatch):
    for name, size in (("PIECE_BYTES", 50), ("HEAD_BYTES", 30), ("SPOT_BYTES", 15)):
        monkeypatch.setattr(content, name, size)
    data, passes = os.urandom(1000), []

    def make(size=1000):
        passes.append(1)
        return (data[start : start + 10] for start in range(0, size, 10))

    assert (content.streamed(lambda: make(100), LOCAL), content.spot_ends(data, 200)) == (
        data[:100],
        [400, 600, 800, 1000],
    )
    stream = content.streamed(make, LOCAL)
    ends = content.spot_ends(stream, 0)
    assert (len(stream), ends) == (1000, pytest.approx([325, 550, 775, 1000], abs=80))
    assert [stream[end - 12 : end - 2] for end in (20, *ends)] == [data[end - 12 : end - 2] for end in (20, *ends)]
    assert len(passes) == 2
    assert (stream[25:87], stream[:], content.as_stream(stream).read()) == (data[25:87], data, data)


def test_a_large_file_stays_on_disk_and_a_change_in_it_is_noticed(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "PIECE_BYTES", len(CSV) - 1)
    (path := tmp_path / "a.csv").write_bytes(CSV)
    file = source.load_file(path)
    assert (file.data.path, file.data[5:9], file.size) == (path, CSV[5:9], len(CSV))
    path.write_bytes(CSV[:-1])
    assert source.load_file(path).data == CSV[:-1]
    with pytest.raises(InputError, match="changed while"):
        file.data[5:]


@pytest.mark.parametrize(("held", "kind"), [(len(CSV), bytes), (len(CSV) - 1, content.OnDisk)])
def test_a_long_stream_goes_to_a_temporary_file(held, kind, monkeypatch):
    monkeypatch.setattr(source, "HELD_STREAM_BYTES", held)
    file = source.load_file(io.BytesIO(CSV))
    assert (type(file.data), file.data[:]) == (kind, CSV)


def test_what_counts_as_a_file():
    pieces = iter([None, CSV, b""])  # a stream that does not block gives None while it waits

    class Wrapped:
        __enter__ = None

        def read(self, _):
            return next(pieces)

    assert (read(Wrapped()).prices.tolist(), read(["1.5", "2.5"]).prices.tolist()) == (PRICES, [1.5, 2.5])
    (closed := io.BytesIO()).close()
    for given, said in (
        (closed, "“the stream”: I/O operation on closed file. Give"),
        (["a.csv"], "“a.csv”: No such file"),
    ):
        with pytest.raises(InputError, match=said):
            read(given)
    both = PriceFile.joining([PriceFile("b", b"1"), PriceFile("a", b"23")])
    assert (both.name, both.size, list(both.digests)) == ("a and 1 more", 3, ["b", "a"])


def test_joined_files_may_differ_in_the_order_of_columns_or_lack_a_header():
    texts = ["x,1.5\nx,bad\n", "a,Close\nx,2.5\nx,bad\n", "CLOSE,A,more\n3.5,x,y\n", "a,Close\nx,4.5\n", "x,5.5\n"]
    files, reports = [PriceFile(f"day{8 + day}", text.encode()) for day, text in enumerate(texts)], []
    table = source.open_table(files, TableOptions())
    with progress.listening(lambda *report: reports.append(report)):
        cells = table.read({1: Parse()})
    assert [row[1] for row in table.sample] == ["1.5", "bad", "2.5", "bad", "3.5", "5.5"]
    assert (reports[1], cells.parts[:2]) == (("Reading file 2 of 5", 0.2), (("day8", 2), ("day9", 2)))
    long = PriceFile("a", b"a,Close\n" + b"x,1.5\n" * 9 + b"x,1,2,3\n")
    assert [group.count for group in read([long, replace(long, name="b")]).reading.skipped] == [2, 9]
    for other in (b"x,y,1.5\n", b"a,Bid\nx,1.5\n"):
        with pytest.raises(InputError, match="has the columns"):
            read([long, PriceFile("b", other)])


def test_the_limits_follow_a_files_size():
    found = [SERVED.for_file(size) for size in (1, MB, 20 * MB)]
    assert [(each.held, each.unpacked, each.swollen) for each in found] == [
        (32 * MB, 256 * MB, True),
        (200 * MB, 2000 * MB, True),
        (2 * GB, 2 * GB, False),
    ]
    assert (limits.in_units(LOCAL.unpacked), limits.in_units(GB - MB)) == ("200 GB", "1023 MB")


SMALL = replace(LOCAL, rows=100, unpacked=7, held=400)


@pytest.mark.parametrize(
    ("check", "most"),
    [
        (SMALL.check_rows, 50),
        (replace(SMALL, held=GB).check_rows, 100),
        (SMALL.check_unpacked, 7),
        (lambda size: SMALL.check_parsed(size, cells=3), 496),
        (SMALL.check_cells, 50),
        (replace(SMALL, held=GB).check_cells, 200),
        (limits.check_columns, 20_000),
    ],
)
def test_each_limit_is_reached_and_not_passed(check, most):
    check(most)
    with pytest.raises(InputError, match="than the limit"):
        check(most + 1)


def test_ten_thousand_files_may_be_joined():
    files = [PriceFile("a", CSV)] * 10_000
    assert source.open_table(files, TableOptions()).description.startswith("10,000 parts")
    with pytest.raises(InputError, match="limit of 10,000"):
        source.open_table([*files, files[0]], TableOptions())
