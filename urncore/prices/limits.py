"""Sizes that are refused before the memory is spent."""

from urncore.errors import InputError

MAX_FILE_BYTES = 500 * 2**20
MAX_UNPACKED_BYTES = 2 * 2**30
MAX_TICKS = 200_000_000
MAX_PRICE = 1e30


def check_file_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(
            "The file is larger than the limit of 500 MB. Compress it with gzip or zip (up to 2 GB unpacked), "
            "or keep only the time and price columns."
        )


def check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise InputError(
            "The file unpacks to more than the limit of 2 GB. "
            "Export a shorter period, or only the time and price columns."
        )
