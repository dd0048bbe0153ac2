import io

import pytest

import urncore
from tests.reading.test_containers import zipped
from tests.series import csv_of, jumps, moment, prices_of, read, skipped
from urncore.errors import InputError

PRICES = prices_of(jumps(89)).tolist()


def part(first, last, header="time,price", shift=0):
    return csv_of(header, ((moment(i), PRICES[i] + shift) for i in range(first, last)))


def joined(*texts):
    return read([io.StringIO(text) for text in texts])


def test_paths_are_joined_in_time_order_with_overlaps_counted_once(tmp_path):
    for name, text in {"a.csv": part(50, 90), "b.csv": part(0, 30), "c.csv": part(20, 60)}.items():
        (tmp_path / name).write_text(text)
    series = read(sorted(map(str, tmp_path.iterdir())))
    assert (series.prices.tolist(), len(skipped(series)["also in another file"])) == (PRICES, 20)


def test_trades_of_one_moment_may_be_cut_between_files():
    one, other = (
        [(moment(second), price) for second, price in rows]
        for rows in ([(0, 10), (0, 11), (5, 12)], [(5, 13), (9, 12)])
    )
    assert joined(csv_of("time,price", other), csv_of("time,price", one)).prices.tolist() == [10, 11, 12, 13, 12]


def test_all_tables_of_an_archive():
    archive = zipped(a_csv=part(40, 90), b_csv=part(0, 40), readme_txt="Two days of trades.")
    assert (read(archive, table="all").prices.tolist(), read(archive).prices.tolist()) == (PRICES, PRICES[40:])


def test_dates_may_be_only_in_the_names():
    days = {f"x_2024030{day}_csv": f"time,price\n09:30:00,{day}.5\n09:30:01,{day}.25\n" for day in (5, 4)}
    series = read(zipped(**days), table="all")
    assert (series.prices.tolist(), str(series.dates[2])[:13]) == ([4.5, 4.25, 5.5, 5.25], "2024-03-05T09")


@pytest.mark.parametrize(
    ("other", "cause"),
    [
        (part(20, 60, shift=3), "different prices for the same times"),
        (part(40, 90, shift=9000), "another instrument"),
        (part(40, 90, "time,bid"), "columns"),
    ],
)
def test_files_that_do_not_belong_together(other, cause):
    with pytest.raises(InputError, match=cause):
        joined(part(0, 40), other)


def test_an_overnight_gap_is_no_other_instrument():
    assert len(joined(part(0, 40), part(40, 90, shift=400)).prices) == 90


@pytest.mark.parametrize("odd", ["same", "reordered", "semicolons", "title", "cp1252"])
def test_a_file_whose_layout_differs_from_the_rest_is_read_by_its_own(odd, tmp_path):
    for day in range(1, 10):
        rows = [("time", "price", "size"), *((f"2024-03-0{day} 09:3{n}", f"{day}0{n}.5", 7) for n in range(9))]
        how = odd if day == 2 else "same"  # which is not among the sampled files
        text = "".join(",".join(map(str, row[:: -1 if how == "reordered" else 1])) + "\n" for row in rows)
        text = {"semicolons": text.replace(",", ";"), "title": f"Trades\n{text}", "cp1252": f"{text}© us\n"}.get(
            how, text
        )
        (tmp_path / f"{day}.csv").write_bytes(text.encode("cp1252"))
    prices = urncore.analyze(sorted(tmp_path.iterdir()), drop_bad_prints=False).series.prices
    assert prices.tolist() == [float(f"{day}0{n}.5") for day in range(1, 10) for n in range(9)]
