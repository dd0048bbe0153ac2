"""Lengths of time. Times are kept in microseconds, and spans are given in seconds."""

SECONDS_A_DAY = 86_400
SECOND = 10**6
MINUTE = 60 * SECOND
HOUR = 60 * MINUTE
DAY = SECONDS_A_DAY * SECOND
