"""Sizes that are refused before the memory is spent."""

from dataclasses import dataclass, replace

from urncore.errors import InputError

MAX_PRICE = 1e30
MAX_COLUMNS = 20_000
MAX_NESTING = 100
MB, GB = 2**20, 2**30
# Real tables shrink by 5 to 50 times when packed. Whatever grows by far more than that is not made of prices.
GROWTH = 200
STREAMED_GROWTH = 2000  # gzip and zip cannot reach half of this
ALWAYS_HELD, ALWAYS_UNPACKED = 32 * MB, 256 * MB  # what even the smallest file may grow to
MAX_PARTS = 10_000


@dataclass(frozen=True)
class Limits:
    """How much may be read, and the remedy to offer for a file that has more."""

    rows: int
    unpacked: int  # bytes, for what is read a piece at a time
    remedy: str
    held: int = 2 * GB  # bytes, for what has to be in memory whole
    swollen: bool = False  # `unpacked` is the limit for this file's size

    def for_file(self, size: int) -> "Limits":
        """The limits for a file of this size: what a small file may cost stays in proportion to it."""
        held = min(self.held, max(GROWTH * size, ALWAYS_HELD))
        unpacked = max(STREAMED_GROWTH * size, ALWAYS_UNPACKED)
        if unpacked < self.unpacked:
            return replace(self, held=held, unpacked=unpacked, swollen=True)
        return replace(self, held=held)

    def check_rows(self, rows: int) -> None:
        if rows > self.rows:
            raise InputError(f"There are more rows than the limit of {self.rows:,}. {self.remedy}")
        self.check_held(8 * rows)  # the prices alone

    def check_unpacked(self, size: int) -> None:
        if size <= self.unpacked:
            return
        problem = f"The file unpacks to more than the limit of {in_units(self.unpacked)}"
        if self.swollen:
            raise InputError(f"{problem} for its size, as no table of prices does. Unpack it first.")
        raise InputError(f"{problem}. {self.remedy}")

    def check_held(self, size: int) -> None:
        if size > self.held:
            raise self.too_large("The file")

    def check_parsed(self, size: int, cells: int) -> None:
        """Counts the bytes that parsed cells take beyond what any number or time would."""
        self.check_held(size - 32 * cells)

    def check_cells(self, cells: int) -> None:
        """Refuses too many cells, in a format in which each becomes a Python object."""
        if cells > (most := min(self.held // 8, 2 * self.rows)):
            raise InputError(f"The file has more cells than the limit of {most:,} for its format and size. {AS_CSV}")

    def too_large(self, subject: str) -> InputError:
        return InputError(f"{subject} unpacks to more than the limit of {in_units(self.held)} for its size. {AS_CSV}")


AS_CSV = "Save the time and price columns as CSV."
LOCAL = Limits(100_000_000, 200 * GB, "Use a shorter period.")
SERVED = Limits(20_000_000, 2 * GB, f"The command `urncore fit FILE` reads up to {LOCAL.rows:,} rows.")


def check_columns(count: int) -> None:
    if count > MAX_COLUMNS:
        raise InputError(f"The table has more columns than the limit of {MAX_COLUMNS:,}. {AS_CSV}")


def in_units(size: int) -> str:
    return f"{size / GB:.3g} GB" if size >= GB else f"{size / MB:.0f} MB"
