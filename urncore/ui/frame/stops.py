"""The tour's story. A browser test holds every figure that is quoted here against the stop's page."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Stop:
    """One address of the real pages, with what to say there."""

    title: str
    page: str
    query: dict[str, str]
    says: str
    to_try: str
    where: tuple[str, str]  # selectors of the control to try, and of what it moves
    about_its_example: bool = False  # then `says` is true only of that example, at the default settings
    sequel: "Stop | None" = None  # takes over if the thing to try leads to other data


DATA_IN_USE = '.st-key-toolbar [class*="st-key-data_"]'
MODEL = {"kappa": "0.4", "n_steps": "20"}
STOPS = (
    Stop(
        "The model",
        "explore",
        MODEL,
        "Kim & Jo's walk takes N steps up or down, and one number, κ, sets its memory. Above zero it spreads further "
        "than coin flips (Bernoulli, in blue), and below zero less far. Every curve here is exact.",
        "drag κ from end to end.",
        where=("#kappa-range", "[data-chart=pmf]"),
    ),
    Stop(
        "The mechanism",
        "explore",
        MODEL,
        "Each step is a ball drawn from an urn, and each draw recolours a few balls. So the further the walk has gone, "
        "the more its next step leans: outwards if κ is above zero, back if it is below.",
        "play the walk, then choose Pull-back and play it again.",
        where=("[data-action=walk]", ".mechanism figure"),
    ),
    Stop(
        "A true κ",
        "fit",
        {"example": "urn", "step": "fit", "fit": "paper"},
        "These prices were simulated with κ = 0.45, the value that the paper found in futures. Its method fits κ to "
        "sums of 20 steps, and gets 0.45 ± 0.02 back.",
        "drag κ to zero, and the orange curves leave the data.",
        where=("#fit-range", "[data-chart=block_histogram]"),
        about_its_example=True,
    ),
    Stop(
        "Prices become ticks",
        "fit",
        {"example": "jumps", "step": "ticks"},
        "The model moves one tick at a time, so the paper splits each jump into a run of equal steps (purple). In "
        "these simulated prices every direction is a coin flip, and 70% of steps come from jumps.",
        "drag “Place in the file”.",
        where=("#place-range", "[data-chart=tickified]"),
        about_its_example=True,
    ),
    Stop(
        "A fake κ",
        "simulate",
        {"kappa": "0", "n_steps": "20", "n_moves": "20000", "jump_size": "1.8", "seed": "0"},
        "Here you set the true κ (green). Runs from split jumps look like memory, and push the paper's κ (purple) "
        "above the truth. Our net κ (orange) counts each move once, so jumps cannot move it.",
        "drag Jumps down to off, and back.",
        where=("#jump_size-slider", "[data-chart=posteriors]"),
    ),
    Stop(
        "Real data",
        "fit",
        {"example": "wti", "step": "memory"},
        "Each bar is how much of a change is undone by the next, or carries on into it. In these 8,321 prices of oil "
        "no bar is clear of chance, from one day to months: no memory detected.",
        "choose “WTI oil, monthly averages” in the list.",
        where=(DATA_IN_USE, "h1"),
        about_its_example=True,
        sequel=Stop(
            "Real data",
            "fit",
            {"example": "wti_monthly"},
            "Averaged by month, the same oil prices trend. Averaging does that even to a random walk, and the summary "
            "says so. Trades have a trap of their own: they bounce between the bid and the ask.",
            "click Memory, to see the first bar take colour.",
            where=(".st-key-card_memory", ".st-key-cards"),
            about_its_example=True,
        ),
    ),
    Stop(
        "What it is worth",
        "forecast",
        {"example": "urn", "view": "direction"},
        "On its own simulated walks the urn calls 57% of next moves right. Yet after a cost of one tick, the least "
        "there can be, it is unclear whether a simple rule gains anything: no interval is wholly above that line.",
        "drag Cost down, under the points, and the headline changes.",
        where=("#cost-range", "[data-chart=gains]"),
        about_its_example=True,
    ),
    Stop(
        "Now your own file",
        "fit",
        {"example": "crude", "step": "prices"},
        "Trades, quotes or daily closes, as CSV, Excel, JSON or Parquet, go through the same four steps. Against "
        "tests one series against another: Brent and WTI each wander, but their ratio has been pulled back.",
        "drop a file on Upload.",
        where=("[data-testid=stFileUploaderDropzone]", "h1"),
    ),
)
