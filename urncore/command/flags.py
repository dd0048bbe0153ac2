"""The command line's flags. Each is a keyword of `analyze` or `forecast`, with hyphens."""

import argparse
from typing import NoReturn

from urncore.errors import printable
from urncore.inference.kappa.measures import WINDOWS
from urncore.inference.kappa.paper_fit import DEFAULT_WINDOW, METHODS
from urncore.prices.filters import LEAVE_OUT
from urncore.prices.series import COMBINATIONS
from urncore.prices.ticks import MODES
from urncore.reading.options import DATE_ORDERS, DECIMALS, DELIMITERS, ORDERS, VALUES
from urncore.version import __version__


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))


def _condition(text: str) -> tuple[str, str]:
    column, sign, value = text.partition("=")
    if not column or not sign:
        raise argparse.ArgumentTypeError("give a column and the value to keep, as in Type=TRADE")
    return column, value


def build_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="urncore",
        description="Do the ticks of a price series have memory? With no command, urncore opens the dashboard; "
        "options such as --server.port 8600 are passed on to Streamlit.",
    )
    parser.add_argument("--version", action="version", version=f"urncore {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    _add_fitting(_command(commands.add_parser("fit", help="fit kappa and test for memory", allow_abbrev=False)))
    _add_fitting(_command(commands.add_parser("compare", help="rank every series in the files", allow_abbrev=False)))

    forecast = _command(commands.add_parser("forecast", help="test prediction out of sample", allow_abbrev=False))
    forecast.add_argument("files", nargs="+", metavar="FILE", help="- is standard input; several need --join")
    forecast.add_argument(
        "--window", type=int, metavar="BLOCKS", help=f"blocks to learn from (default: {DEFAULT_WINDOW})"
    )
    return parser


def _add_fitting(fit: argparse.ArgumentParser) -> None:
    """Adds the flags that `fit` and `compare` share."""
    fit.add_argument("files", nargs="+", metavar="FILE", help="- is standard input; several are compared side by side")
    fit.add_argument("--worth", action="store_true", help="compare, and say what the memory in each series is worth")
    fit.add_argument("--kappa", action="store_true", help="in a comparison, also list each series' net kappa")
    fitting = fit.add_argument_group("fits")
    fitting.add_argument("--methods", nargs="+", metavar="METHOD", help=f"any of {', '.join(METHODS)} (default: exact)")
    fitting.add_argument("--windows", choices=WINDOWS, help="where the paper's methods start windows (default: random)")
    fitting.add_argument("--autocorrelation-n", type=int, metavar="n", help="the earlier time (default: N/2)")
    fitting.add_argument("--mcmc", action="store_true", help="also sample each posterior with emcee")
    fitting.add_argument("--cross-check", action="store_true", help="also run the Lo-MacKinlay test")


def _command(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    """Adds the flags that all the commands share."""
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--report", metavar="OUT.html", help="also write a self-contained report")
    parser.add_argument("--tables", metavar="DIR", help="also write the numbers as CSV files, replacing none")
    parser.add_argument("--join", action="store_true", help="make one series of the files, such as one for each day")
    parser.add_argument(
        "--like", metavar="RESULT", help="use the options of an earlier JSON or report; flags outrank them"
    )
    parser.add_argument(
        "--cost",
        type=float,
        metavar="BP",
        help="of a round trip, for gains (default: the quoted spread, or else one tick)",
    )
    parser.add_argument("--seed", type=int, help="for everything random (default: 0)")
    ticks = parser.add_argument_group("ticks, for kappa")
    ticks.add_argument("--n-steps", type=int, metavar="N", help="ticks in each block (default: 20)")
    ticks.add_argument("--mode", choices=MODES, help="split moves into ticks, or keep only their sign (default: auto)")
    ticks.add_argument("--tick-size", type=float, metavar="SIZE", help="default: detected")
    reading = parser.add_argument_group("corrections to what is detected")
    reading.add_argument("--price-column", metavar="NAME", help="a name, a number from 1, mid, or BID+ASK")
    reading.add_argument("--values", choices=VALUES, help="returns are added up")
    reading.add_argument("--time-column", metavar="NAME", help="a name, a number from 1, DATE+TIME, or none")
    reading.add_argument("--symbol-column", metavar="NAME", help="a name, a number from 1, or none")
    reading.add_argument("--symbol", help="default: the one with most prices")
    reading.add_argument("--table", metavar="NAME", help="the sheet or archive member, or all (default: the largest)")
    reading.add_argument("--order", choices=ORDERS, help="how the file is arranged")
    reading.add_argument("--date-order", choices=DATE_ORDERS)
    reading.add_argument("--decimal", choices=DECIMALS)
    reading.add_argument("--delimiter", choices=["auto", *DELIMITERS])
    reading.add_argument("--header-line", type=int, metavar="LINE", help="0 if there is no header")
    reading.add_argument("--encoding", metavar="NAME")
    pair = parser.add_argument_group("one series against another")
    pair.add_argument("--versus", metavar="SYMBOL", help="another instrument of the same table, or of --versus-file")
    pair.add_argument("--versus-file", metavar="FILE", help="a second file")
    pair.add_argument("--combine", choices=COMBINATIONS, help="default: ratio")

    filters = parser.add_argument_group("filters")
    filters.add_argument(
        "--time-zone", metavar="ZONE", help="the clock for times in UTC or with a zone, as America/New_York"
    )
    filters.add_argument(
        "--where", action="append", type=_condition, metavar="NAME=VALUE", help="keep only such rows; may be repeated"
    )
    filters.add_argument("--start", metavar="DATE", help="the first date to use, as 2024-01-31 or 2024-01-31T09:30")
    filters.add_argument("--end", metavar="DATE", help="the last date to use")
    filters.add_argument("--lines", metavar="FIRST-LAST", help="the lines or rows to use, for a file without dates")
    filters.add_argument("--hours", metavar="FROM-TO", help="the hours of every day to use, as 09:30-16:00")
    filters.add_argument("--skip-gaps", action="store_true", help="leave out moves across session gaps")
    filters.add_argument("--sample", metavar="EVERY", help="the last price in each 10s, 5min, 1h, 1d, ... or timestamp")
    _add_cleaning(parser)
    return parser


def _add_cleaning(parser: argparse.ArgumentParser) -> None:
    cleaning, switch = parser.add_argument_group("what is set aside"), argparse.BooleanOptionalAction
    cleaning.add_argument("--drop-zeros", action=switch, help="zeros that mean missing (default: on)")
    cleaning.add_argument("--drop-bad-prints", action=switch, help="isolated spikes and slips of unit (default: on)")
    cleaning.add_argument(
        "--leave-out", metavar="KINDS", help=f"any of {','.join(LEAVE_OUT)}, or none (default: all but limits)"
    )
