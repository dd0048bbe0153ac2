"""Tells our own results from price files."""

import re

from urncore.reading.content import SPOT_BYTES, Content

# How every release begins its reports, to the byte.
REPORT_START = b"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; \
style-src 'unsafe-inline'; img-src data: blob:">
<title>urncore report: """
# Keys that no vendor's JSON has. The first is in every result of one series, and the second in every comparison.
OWN_KEYS = rb'"(detected_tick_size|options_version)"\s*:'


def is_own_result(content: Content) -> bool:
    start = content[:SPOT_BYTES]
    if start.startswith(REPORT_START):
        return True
    if start[:2] in (b"\xff\xfe", b"\xfe\xff"):  # Windows PowerShell redirects to UTF-16
        start = start.decode("utf-16", "ignore").encode()
    return bool(re.match(rb"(\xef\xbb\xbf)?\s*[\[{]", start) and re.search(OWN_KEYS, start))
