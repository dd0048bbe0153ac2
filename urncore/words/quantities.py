"""Figures and odds as people write them."""

import math
import re
from collections.abc import Sequence


def signed(value: float, digits: int = 3) -> str:
    """The value to so many decimals, with a true minus sign, and never as −0."""
    return f"{value:z,.{digits}f}".replace("-", "−")


def percent(share: float) -> str:
    return f"{share:.0%}" if share >= 0.02 else f"{share:.1%}"


def counted(count: float, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,.10g} {noun}s"


def format_p(p_value: float) -> str:
    if p_value < 0.001:
        return "p < 0.001"
    # A p-value near the verdict's 0.01 must not be rounded onto it, from either side.
    if 0.01 <= p_value < 0.0105:
        return f"p = {max(p_value, 0.0101):.4f}"
    if p_value < 0.01:
        return f"p = {min(p_value, 0.009):.3f}"
    return f"p = {p_value:.3f}" if p_value < 0.1 else f"p = {p_value:.2f}"


def unbroken(text: str) -> str:
    """The text with spaces at which no line can end, inside such as "p < 0.001"."""
    return re.sub(r"\b([pN]) ([<=]) ", "\\1\u00a0\\2\u00a0", text)


def format_price(price: float, digits: int = 8) -> str:
    """The price to so many significant digits. A large one keeps all its digits, in place of an exponent."""
    size = abs(price)
    text = f"{size:,.0f}" if 10**digits <= size < 1e15 else f"{size:,.{digits}g}"
    return f"−{text}" if price < 0 else text


def format_odds(ln_bayes_factor: float) -> str:
    """The odds on whichever side a Bayes factor favours, to two figures. It can be far too large for a float."""
    size = abs(ln_bayes_factor)
    return f"{_to_figures(math.exp(size), 2):,.7g} to 1" if size < math.log(1e6) else "Over a million to 1"


def _to_figures(value: float, figures: int) -> float:
    return float(f"{value:.{figures}g}")


def rounded(value: float, figures: int = 2) -> str:
    """The value to so many significant figures, but with every digit before the point."""
    if value == 0:
        return "0"
    leading_place = math.floor(math.log10(abs(_to_figures(value, figures))))
    decimals = figures - 1 - leading_place
    return signed(value, min(max(decimals, 0), 15))


def capital(text: str) -> str:
    return text[0].upper() + text[1:]


def sentences(*parts: str) -> str:
    """The parts that are not empty, as one paragraph."""
    return " ".join(part for part in parts if part)


def in_a_list(names: Sequence[str]) -> str:
    """Such as "splits, dividends and rolls"."""
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
