"""The paper's κ beside the net κ: how they differ, and which of their figures can be stood behind."""

from dataclasses import dataclass

import numpy as np

from urncore.inference.kappa.diagnosis import Diagnosis
from urncore.inference.kappa.net_fit import SMALLEST_KAPPA, NetFit, direction_shown
from urncore.inference.kappa.paper_fit import Fit
from urncore.inference.kappa.posterior import LogLikelihood, Posterior

PAPER, NET = "paper", "net"
ALLOWANCES = ("jumps", "drift", "last move")  # what each step from the paper's κ to the net κ takes out


@dataclass(frozen=True)
class Kappas:
    fit: Fit  # the paper's, by the first method that was asked for
    diagnosis: Diagnosis | None  # None with too few blocks
    net: NetFit | None  # None with too few moves

    @property
    def paper(self) -> Posterior:
        """The posterior of the paper's κ, widened where the blocks tell clearly less than its likelihood supposes."""
        return self.fit.robust_posterior if self.diagnosis and self.diagnosis.overconfident else self.fit.posterior

    def posterior(self, view: str) -> Posterior:
        return self.net.posterior if self.net and view == NET else self.paper

    def log_likelihood(self, view: str) -> LogLikelihood:
        if self.net and view == NET:
            return self.net.estimate.log_likelihood
        temper = 1 if self.paper is self.fit.posterior else self.fit.stretch**2
        return lambda kappa: self.fit.log_likelihood(kappa) / temper

    def at_limit(self, view: str) -> bool:
        if self.net and view == NET:
            return self.net.estimate.at_limit
        return self.diagnosis is not None and self.diagnosis.at_limit

    @property
    def agree(self) -> bool:
        """Whether both give the same finding, and about the same κ."""
        if self.net is None or self.net.finding == "bounce":
            return False
        paper, net = self.paper, self.net.posterior
        near = abs(paper.mean - net.mean) <= max(2 * paper.sd, SMALLEST_KAPPA)
        return near and direction_shown(paper) == direction_shown(net)

    @property
    def opening(self) -> str:
        """The view to lead with. Whoever has chosen one of the paper's own methods wants to see it."""
        sound = self.diagnosis is not None and self.diagnosis.sound and self.agree
        return PAPER if self.net is None or sound or self.fit.method != "exact" else NET

    @property
    def distortion(self) -> tuple[str, bool] | None:
        """Which of ALLOWANCES does most to part the two, and whether it raises the paper's κ. None if they agree."""
        diagnosis = self.diagnosis
        if diagnosis and diagnosis.jump_artefact and (self.net is None or self.paper.mean > self.net.posterior.mean):
            return ALLOWANCES[0], True
        if self.net is None or self.agree:
            return None
        if self.net.finding == "bounce" and self.paper.mean < 0:
            return ALLOWANCES[2], False
        falls = -np.diff([self.paper.mean, *(stage.posterior.mean for stage in self.net.stages)])
        raised = bool(falls.sum() > 0)
        step = int(np.argmax(falls if raised else -falls))
        # Without split moves, the first step only lets the blocks start anywhere.
        sized = diagnosis is not None and diagnosis.block_check.widened_by_sizes and raised
        source = ALLOWANCES[step] if step > 0 or sized else "blocks"
        return source, raised
