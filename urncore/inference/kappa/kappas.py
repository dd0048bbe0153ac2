"""The paper's κ beside the net κ: how they differ, and which of their figures can be stood behind."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from urncore.inference.kappa.diagnosis import Diagnosis
from urncore.inference.kappa.model_check import Outcome
from urncore.inference.kappa.net_fit import NEEDED_ODDS, SMALLEST_KAPPA, NetFit, direction_shown
from urncore.inference.kappa.paper_fit import CLEARLY_WIDER, Fit
from urncore.inference.kappa.posterior import LogLikelihood, Posterior

PAPER, NET = "paper", "net"


class Doubt(StrEnum):
    """Why a κ is given no odds. The values are the JSON's codes."""

    MISSES = "misses_the_data"
    BOUNCE = "bounce"
    JUMPS = "jumps"
    DRIFT = "drift"
    LAST_MOVE = "last_move"
    NET_DISAGREES = "net_disagrees"
    AT_LIMIT = "at_limit"
    SINGLE_MOVES = "single_moves"
    FEW_MOVES = "few_moves"
    METHOD = "method"


# What each of the net fit's stages takes out of the paper's κ.
ALLOWANCES = (Doubt.JUMPS, Doubt.DRIFT, Doubt.LAST_MOVE)


@dataclass(frozen=True)
class Kappa:
    """One κ, with the one spread that every page, table and download gives it."""

    key: str  # PAPER or NET, for addresses, file names and the JSON
    method: str | None  # of the paper's κ
    n_steps: int
    posterior: Posterior
    log_likelihood: LogLikelihood
    sandwich_factor: float  # how many times wider the posterior is than if the blocks were independent draws
    at_limit: bool
    doubt: Doubt | None = None
    passes_check: bool = False  # of the net κ: there was data enough to check its model, and nothing spoke against it
    split: bool = True  # of the paper's κ: jumps were split into ticks, as the paper does

    @property
    def is_net(self) -> bool:
        return self.key == NET

    @property
    def has_odds(self) -> bool:
        return self.doubt is None

    @property
    def clearly_widened(self) -> bool:
        return self.sandwich_factor >= CLEARLY_WIDER

    @property
    def sign(self) -> int:
        """The sign of κ, if it is both clear and large enough to matter; otherwise 0."""
        return direction_shown(self.posterior)


@dataclass(frozen=True)
class Distortion:
    """What does most to part the paper's κ from the net κ."""

    source: Doubt  # one of ALLOWANCES, or NET_DISAGREES if it is only where the blocks start
    raises: bool


@dataclass(frozen=True)
class Kappas:
    paper: Kappa
    net: Kappa | None  # None with too few moves
    opening: Kappa  # the one to lead with
    distortion: Distortion | None  # None if they agree

    @property
    def both(self) -> list[Kappa]:
        return [self.paper, self.net] if self.net else [self.paper]

    def chosen(self, key: str | None) -> Kappa:
        """The κ with this key if there is one, and otherwise the one to lead with."""
        return next((kappa for kappa in self.both if kappa.key == key), self.opening)


def paper_kappa(fit: Fit) -> Kappa:
    """The paper's κ, before anything is known against its odds."""
    posterior, likelihood = fit.shown_posterior, fit.shown_likelihood
    return Kappa(PAPER, fit.method, fit.n_steps, posterior, likelihood, fit.widening, fit.at_limit, split=fit.split)


def net_kappa(net: NetFit) -> Kappa:
    """The net κ, with any doubt about its odds."""
    estimate, doubt = net.estimate, None
    if net.misses:
        doubt = Doubt.MISSES
    elif net.finding == "bounce":
        doubt = Doubt.BOUNCE
    sandwich_factor = math.sqrt(estimate.temper)
    kappa = Kappa(
        NET, None, net.n_steps, net.posterior, estimate.log_likelihood, sandwich_factor, estimate.at_limit, doubt
    )
    return replace(kappa, passes_check=net.model_check.outcome == Outcome.FITS and not net.misses)


def compare_kappas(fit: Fit, diagnosis: Diagnosis | None, net_fit: NetFit | None) -> Kappas:
    """Both κs, each with any doubt about its odds. `diagnosis` is None with too few blocks."""
    paper, net = paper_kappa(fit), net_kappa(net_fit) if net_fit else None
    agreeing = net_fit is not None and agree(paper.posterior, net_fit)
    distortion = _distortion(paper.posterior, diagnosis, net_fit, agreeing)
    paper = replace(paper, doubt=_paper_doubt(paper, diagnosis, distortion, net_fit))
    sound = diagnosis is not None and diagnosis.sound and agreeing and not (net_fit and net_fit.misses)
    # Whoever has chosen one of the paper's own methods wants to see it.
    opening = paper if net is None or sound or fit.method != "exact" else net
    return Kappas(paper, net, opening, distortion)


def agree(paper: Posterior, net: NetFit) -> bool:
    """Whether both give the same finding, and about the same κ."""
    near = abs(paper.mean - net.posterior.mean) <= max(2 * paper.sd, SMALLEST_KAPPA)
    return net.finding != "bounce" and near and direction_shown(paper) == direction_shown(net.posterior)


def _distortion(paper: Posterior, diagnosis: Diagnosis | None, net: NetFit | None, agreeing: bool) -> Distortion | None:
    """What parts the two κs most: jumps or bounce where those are plain, or else the stage that moves κ furthest."""
    if diagnosis and diagnosis.jump_artefact and (net is None or paper.mean > net.posterior.mean):
        return Distortion(Doubt.JUMPS, raises=True)
    if net is None or agreeing:
        return None
    if net.finding == "bounce" and paper.mean < 0:
        return Distortion(Doubt.LAST_MOVE, raises=False)

    falls = -np.diff([paper.mean, *(stage.posterior.mean for stage in net.stages)])  # of κ, at each allowance
    raises = bool(falls.sum() > 0)  # the paper's κ is the higher of the two
    furthest = np.argmax(falls) if raises else np.argmin(falls)
    source = ALLOWANCES[int(furthest)]
    jumps_raise_it = raises and diagnosis is not None and diagnosis.block_check.widened_by_sizes
    if source is Doubt.JUMPS and not jumps_raise_it:
        source = Doubt.NET_DISAGREES  # without split moves, the first stage only lets the blocks start anywhere
    return Distortion(source, raises)


def _paper_doubt(
    paper: Kappa, diagnosis: Diagnosis | None, distortion: Distortion | None, net: NetFit | None
) -> Doubt | None:
    """The gravest reason to give the paper's κ no odds, if there is one."""
    ln_odds = paper.posterior.ln_bayes_factor
    if diagnosis and not diagnosis.match.close:
        return Doubt.MISSES
    if distortion and ln_odds > 0:
        return distortion.source
    if diagnosis and diagnosis.at_limit:
        return Doubt.AT_LIMIT
    if diagnosis and not diagnosis.block_check.testable:
        return Doubt.SINGLE_MOVES
    if net and net.misses:  # the paper's walk is a special case of the net model
        return Doubt.MISSES
    if net is None and ln_odds >= math.log(NEEDED_ODDS):
        return Doubt.FEW_MOVES
    return Doubt.METHOD if paper.method == "autocorrelation" else None
