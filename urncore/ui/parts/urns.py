"""The mechanism in one picture: an urn after each of three draws."""

from itertools import accumulate

from urncore.words.quantities import signed

BALLS = 10  # so that, at κ = ½ and N = 5, each draw recolours one
DRAWS = (1, 1, -1)


def urns_html() -> str:
    """A filled ball is a step up. At x, the urn has x more of them than at the start."""
    first, *later = (_urn(x) for x in accumulate(DRAWS, initial=0))
    return (
        f'<div class="urns">{first}{"".join(_draw(step) + urn for step, urn in zip(DRAWS, later, strict=True))}</div>'
    )


def _urn(x: int) -> str:
    up = BALLS // 2 + x
    balls = '<i class="up"></i>' * up + "<i></i>" * (BALLS - up)
    caption = f"At x = {signed(x, 0)}<br><b>{up / BALLS:.0%} up</b>"
    urn = f'<div role="img" aria-label="{up} of {BALLS} balls are up">{balls}</div>'
    return f"<figure>{urn}<figcaption>{caption}</figcaption></figure>"


def _draw(step: int) -> str:
    ball, way = ('<i class="up"></i>', "up") if step > 0 else ("<i></i>", "down")
    return f"<p>Draw {ball}<br>step {way}<br>→</p>"
