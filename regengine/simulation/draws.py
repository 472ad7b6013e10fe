"""Random loss ratios for a block of paths. A seed and the block's number settle them."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from regengine.simulation.arrays.machine import Floats, aligned_zeros

# A block is as large as keeps the working arrays in the cache, and its draws small. Each block has
# its own random stream, so other sizes would give other results for the same seed.
_LARGEST_BLOCK = 12_288
_SMALLEST_BLOCK = 128
_MOST_DRAWS_IN_A_BLOCK = 2**22


@dataclass(frozen=True, slots=True)
class DiscreteModel:
    """Each year takes one row of `outcomes`, which has a loss ratio for each line.

    Without `probabilities`, all rows are equally likely.
    """

    outcomes: Floats
    probabilities: Floats | None = None

    @property
    def lines(self) -> int:
        """The number of lines."""
        return int(self.outcomes.shape[1])

    def chance_of_unintended_negative(self) -> float:
        """Returns 0, since the model draws only the loss ratios that it was given."""
        return 0.0

    def fill(self, random: np.random.Generator, ratios: Floats) -> None:
        """Draws into an array whose axes are year, line and path."""
        years, _, paths = ratios.shape
        rows = random.choice(len(self.outcomes), (years, paths), p=self.probabilities)
        ratios[:] = self.outcomes[rows].transpose(0, 2, 1)


@dataclass(frozen=True, slots=True, kw_only=True)
class NormalModel:
    """Normal or lognormal loss ratios, with the given means and covariances of the lines.

    For a cycle, a year's shock is the moving average of `average_of` years, or has the correlation
    `rho` with that of the year before.
    """

    mean: Floats
    covariance: Floats
    is_lognormal: bool = False
    average_of: int = 1
    rho: float = 0.0

    @property
    def lines(self) -> int:
        """The number of lines."""
        return len(self.mean)

    def chance_of_unintended_negative(self) -> float:
        """Returns the chance of a negative loss ratio, for the line where it is greatest."""
        if self.is_lognormal:
            return 0.0
        lines = zip(self.mean, np.sqrt(np.diag(self.covariance)), strict=True)
        return max((NormalDist(mean, sd).cdf(0) for mean, sd in lines if sd), default=0.0)

    def fill(self, random: np.random.Generator, ratios: Floats) -> None:
        """Draws into an array whose axes are year, line and path."""
        mean, covariance = self._normal_moments()
        root = _square_root(covariance)
        self._fill_with_shocks(random, ratios)
        for one_year in ratios:
            if self.lines == 1:
                one_year *= root
            else:
                one_year[:] = np.einsum("ij,jk->ik", root, one_year)
            one_year += mean[:, np.newaxis]
            if self.is_lognormal:
                np.exp(one_year, out=one_year)

    def _normal_moments(self) -> tuple[Floats, Floats]:
        """The means and covariances of what is normal: the ratios, or their logarithms."""
        if not self.is_lognormal:
            return self.mean, self.covariance
        relative = self.covariance / np.outer(self.mean, self.mean)
        covariance = np.log1p(np.maximum(relative, -0.99))
        return np.log(self.mean) - np.diag(covariance) / 2, covariance

    def _fill_with_shocks(self, random: np.random.Generator, shocks: Floats) -> None:
        """Each year's are standard normal whatever the cycle, so the stated deviation holds."""
        random.standard_normal(out=shocks)
        if self.average_of > 1:
            span = self.average_of
            earlier = random.standard_normal((span - 1, *shocks.shape[1:]))
            totals = np.concatenate([np.zeros_like(shocks[:1]), earlier, shocks]).cumsum(axis=0)
            shocks[:] = (totals[span:] - totals[:-span]) / np.sqrt(span)
        if self.rho:
            for year in range(1, len(shocks)):
                shocks[year] = self.rho * shocks[year - 1] + np.sqrt(1 - self.rho**2) * shocks[year]


def _square_root(covariance: Floats) -> Floats:
    """A matrix that turns independent shocks into shocks with this covariance.

    An estimate from few years may have negative eigenvalues, which no distribution has. They are
    taken as 0, and each line is then scaled back to its own standard deviation.
    """
    eigenvalues, eigenvectors = np.linalg.eigh(covariance)
    root: Floats = eigenvectors * np.sqrt(np.maximum(eigenvalues, 0))
    reached_sd = np.sqrt((root**2).sum(axis=1))
    wanted_sd = np.sqrt(np.diag(covariance))
    root *= (wanted_sd / np.where(reached_sd > 0, reached_sd, 1))[:, np.newaxis]
    return root


@dataclass(frozen=True, slots=True)
class Draws:
    """The loss ratios of all paths, which are drawn one block of paths at a time."""

    model: DiscreteModel | NormalModel
    years: int
    seed: int

    @property
    def block_size(self) -> int:
        """The number of paths in a block."""
        fitting = _MOST_DRAWS_IN_A_BLOCK // (self.years * self.model.lines)
        return max(_SMALLEST_BLOCK, min(_LARGEST_BLOCK, fitting))

    def empty_block(self) -> Floats:
        """Returns an array for `fill`: a row for each year and line, and a column for each path."""
        ratios: Floats = aligned_zeros(self.years * self.model.lines, self.block_size)
        return ratios

    def fill(self, block: int, ratios: Floats) -> None:
        """Draws the block with this number into `ratios`. The rows go by year, and then by line."""
        stream = np.random.SeedSequence(self.seed, spawn_key=(block,))
        random = np.random.Generator(np.random.SFC64(stream))
        self.model.fill(random, ratios.reshape(self.years, self.model.lines, -1))
