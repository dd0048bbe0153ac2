"""The closed form and the series as Kim & Jo give them (arXiv:1305.2655), for comparison with the recursions."""

from fractions import Fraction
from math import comb, factorial, prod

from urncore.errors import InputError
from urncore.model.parameters import checked_time, epsilon


def generating_function(kappa: Fraction | float, n_steps: int, q: Fraction | float, n: int | None = None) -> Fraction:
    """Z_n(q) = Σ qˣ·P(x, n) from the paper's double sum, in exact arithmetic.

    The terms cancel so badly that float64 is 43% wrong at κ = 0.4, N = 30, hence fractions.
    The work grows faster than n², so this is a check on `pmf` and no replacement for it.

    Parameters
    ----------
    kappa : Fraction or float
        The memory κ, from -1/2 to 1/2. A float is taken at its exact binary value.
    n_steps : int
        The length N of the walk, from 1 to 10,000.
    q : Fraction or float
        Any number but 0.
    n : int, optional
        The time, from 0 to N. By default the end of the walk.

    Returns
    -------
    fractions.Fraction

    Examples
    --------
    >>> import urncore
    >>> urncore.generating_function(0.5, 2, 2)  # 3/8 · 1/4 + 1/4 + 3/8 · 4
    Fraction(59, 32)
    """
    epsilon(float(kappa), n_steps)
    n = checked_time(n, n_steps)
    if q == 0:
        raise InputError("q must not be 0: the generating function has negative powers of q.")
    eps, q = Fraction(kappa) / n_steps, Fraction(q)
    rising, falling = -((1 + q) ** 2) / (4 * q), (1 - q) ** 2 / (4 * q)
    total = Fraction(n == 0)
    for k in range(1, n + 1):
        # The paper's binomial over (1/2ε + k), with that factor cancelled so that κ = 0 and -1/2 work too.
        weight = Fraction(comb(n, k), factorial(n)) * prod(1 + 2 * eps * j for j in range(1, n + 1) if j != k)
        total += weight * sum(comb(k, i) * (2 * i - k) ** n * rising ** (k - i) * falling**i for i in range(k + 1))
    return total


def variance_series(kappa: float, n_steps: int) -> float:
    """The paper's series for ⟨x_N²⟩, cut after κ². `variance` gives the exact value.

    Parameters
    ----------
    kappa : float
        The memory κ, from -0.5 to 0.5.
    n_steps : int
        The length N of the walk, from 1 to 10,000.

    Returns
    -------
    float

    Examples
    --------
    >>> import urncore
    >>> round(urncore.variance_series(0.4, 20), 2)  # the exact value is 45.76
    42.5
    """
    eps = float(epsilon(kappa, n_steps))
    return n_steps + 4 * comb(n_steps, 2) * eps + 16 * comb(n_steps, 3) * eps**2


def fourth_moment_series(kappa: float, n_steps: int) -> float:
    """The paper's series for ⟨x_N⁴⟩, cut after κ². `fourth_moment` gives the exact value.

    Parameters
    ----------
    kappa : float
        The memory κ, from -0.5 to 0.5.
    n_steps : int
        The length N of the walk, from 1 to 10,000.

    Returns
    -------
    float

    Examples
    --------
    >>> import urncore
    >>> urncore.fourth_moment_series(0, 10)  # exact at κ = 0
    280.0
    """
    eps, n = float(epsilon(kappa, n_steps)), n_steps
    return n * (3 * n - 2) + 8 * comb(n, 2) * (3 * n - 4) * eps + 8 * comb(n, 3) * (21 * n - 43) * eps**2


def variance_limit_series(kappa: float) -> float:
    """The paper's series for H², cut after κ²."""
    return 1 + 2 * kappa + 8 * kappa**2 / 3
