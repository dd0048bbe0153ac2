"""The model and the method in five minutes."""

import streamlit as st

from urncore.inference.verdict.checks import MOVES_FOR_VERDICT
from urncore.ui import router
from urncore.ui.parts.claims import claims
from urncore.ui.parts.urns import urns_html
from urncore.ui.widgets import show_rows
from urncore.words.glossary import GLOSSARY

router.guard()

st.title("How it works", anchor=False)

picture, rule = st.columns([1.5, 1], gap="medium", vertical_alignment="center")
picture.html(urns_html())
rule.markdown(
    "A walk takes N steps of ±1, each a ball drawn from an urn. Every draw recolours some balls, so at x the next step "
    "is up with probability **½ + κx/N**. Here κ = ½ and N = 5. With **κ > 0** the walk trends, with **κ < 0** it is "
    "pulled back, and **κ = 0** is coin flips: the Bernoulli walk."
)
st.header("What the paper claims, and what we find", anchor=False)
table_of_claims = st.container()
st.caption(
    "At κ = 0.4 and N = 20 unless stated. The paper's own futures data is not public, so its fit cannot be repeated."
)

formulas, fitting, verdicts = st.columns(3, gap="medium", border=True)
with formulas:
    st.header("What follows exactly", anchor=False)
    st.caption("The variance after n steps, with ε = κ/N, and its limit for long walks")
    st.latex(r"\langle x_n^2\rangle = \frac{(1+4\varepsilon)^n - 1}{4\varepsilon}")
    st.latex(r"\langle x_N^2\rangle / N \to H^2 = \frac{e^{4\kappa} - 1}{4\kappa}")
    st.caption("The correlation between positions l steps apart")
    st.latex(r"C(n,l) = (1+2\varepsilon)^l \sqrt{\langle x_n^2\rangle / \langle x_{n+l}^2\rangle}")

with fitting:
    st.header("How κ is fitted", anchor=False)
    st.markdown(
        """
        **As in the paper**, a move of k ticks is k steps, and κ is fitted to the sums of blocks of N steps. But
        splitting a jump makes a run of equal steps, so prices with no memory at all can fit κ ≈ 0.45. Bid-ask bounce
        and drift move κ too.

        **The net fit** is our extension, not the paper's. Each move counts once, as s = ±1. It may repeat or undo the
        last move (ρ), or follow a drift (m). κ measures any dependence that is left, whether or not an urn causes it:
        """
    )
    st.latex(r"E[s] = \rho\, s_{\text{prev}} + {(1-|\rho|)\big(m + (1-|m|)\, 2\kappa x/N\big)}")
    st.page_link(
        router.page_path("fit"),
        label="See a false κ fall away",
        icon=":material/arrow_forward:",
        query_params={"example": "jumps"},
    )
with verdicts:
    st.header("How the verdict is reached", anchor=False)
    st.markdown(
        "A random walk's variance grows in step with time. The verdict compares the prices with that over 2, 4, 8, … "
        "moves at once, allowing for drift and changing volatility. It is not in the paper, and no setting of the fit "
        "changes it."
    )
    show_rows(
        [
            {"Verdict": "**Trend**", "Meaning": "The variance grows faster (p < 0.01)."},
            {"Verdict": "**Reverse**", "Meaning": "It grows more slowly. In trades, suspect bid-ask bounce."},
            {"Verdict": "**No memory**", "Meaning": "None was detected."},
            {"Verdict": "**Too little data**", "Meaning": f"The price changes fewer than {MOVES_FOR_VERDICT} times."},
        ]
    )
    st.markdown("A verdict describes the past of one file. Forecast tests what it was worth there, before fees.")

st.markdown(
    "Jongwook Kim and Junghyo Jo, *An Exactly Solvable Discrete Stochastic Process with Correlated Properties*, "
    "[arXiv:1305.2655](https://arxiv.org/abs/1305.2655)."
)
st.header("Terms", anchor=False)
show_rows([{"Term": f"**{term.name}**", "Meaning": term.definition} for term in GLOSSARY])

with table_of_claims, st.spinner("Computing …"):  # last, so that the rest of the page need not wait
    show_rows(claims())
