"""Random loss ratios for a block of paths. A seed and a block's number settle them."""

from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from regengine.simulation.arrays.machine import Floats, aligned

_BLOCK, _SMALLEST_BLOCK, _MOST_DRAWS = 12_288, 128, 2**22


@dataclass(frozen=True, slots=True)
class Draws:
    """Either `outcomes` (a row of the lines' ratios each) with their `weights`, or `mean` and
    `covariance`.
    """

    years: int
    seed: int
    outcomes: Floats | None = None
    weights: Floats | None = None
    mean: Floats | None = None
    covariance: Floats | None = None
    is_lognormal: bool = False
    average_of: int = 1
    rho: float = 0.0

    @property
    def lines(self) -> int:
        figures = self.mean if self.outcomes is None else self.outcomes
        assert figures is not None
        return int(figures.shape[-1])

    @property
    def block(self) -> int:
        """Paths at a time: as many as keep the working arrays in the cache, and the draws small."""
        return max(_SMALLEST_BLOCK, min(_BLOCK, _MOST_DRAWS // (self.years * self.lines)))

    def chance_below_zero(self) -> float:
        """For the line where it is greatest, under the normal model."""
        if self.mean is None or self.covariance is None or self.is_lognormal:
            return 0.0
        lines = zip(self.mean, np.sqrt(np.diag(self.covariance)), strict=True)
        return max(NormalDist(mean, sd).cdf(0) if sd else 0.0 for mean, sd in lines)

    def empty(self) -> Floats:
        ratios: Floats = aligned(self.years * self.lines, self.block)
        return ratios

    def fill(self, block: int, out: Floats) -> None:
        """Row `year * lines + line` gets that line's ratio in that year."""
        random = np.random.Generator(
            np.random.SFC64(np.random.SeedSequence(self.seed, spawn_key=(block,)))
        )
        ratios = out.reshape(self.years, self.lines, -1)
        if self.outcomes is not None:
            picks = random.choice(len(self.outcomes), (self.years, ratios.shape[2]), p=self.weights)
            ratios[:] = self.outcomes[picks].transpose(0, 2, 1)
            return
        centre, factor = self._normal_form()
        self._standard(random, ratios)
        for year in ratios:
            if self.lines == 1:
                year *= factor
            else:
                year[:] = np.einsum("ij,jk->ik", factor, year)
            year += centre
            if self.is_lognormal:
                np.exp(year, out=year)

    def _standard(self, random: np.random.Generator, out: Floats) -> None:
        """Standard normal in every year, whatever the cycle, so that the stated deviation holds."""
        random.standard_normal(out=out)
        if self.average_of > 1:
            sums = np.concatenate(
                [
                    np.zeros_like(out[:1]),
                    random.standard_normal((self.average_of - 1, *out.shape[1:])),
                    out,
                ]
            ).cumsum(0)
            out[:] = (sums[self.average_of :] - sums[: -self.average_of]) / np.sqrt(self.average_of)
        for year in range(1, self.years) if self.rho else ():
            out[year] = self.rho * out[year - 1] + np.sqrt(1 - self.rho**2) * out[year]

    def _normal_form(self) -> tuple[Floats, Floats]:
        """The means, and a square root of the covariance, of the ratios or of their logarithms."""
        assert self.mean is not None
        assert self.covariance is not None
        centre, covariance = self.mean, self.covariance
        if self.is_lognormal:
            covariance = np.log1p(np.maximum(covariance / np.outer(centre, centre), -0.99))
            centre = np.log(centre) - np.diag(covariance) / 2
        values, vectors = np.linalg.eigh(covariance)
        # Few years can give a covariance that none has.
        factor = vectors * np.sqrt(np.maximum(values, 0))
        spread = np.sqrt((factor**2).sum(1))
        factor *= (np.sqrt(np.diag(covariance)) / np.where(spread > 0, spread, 1))[:, None]
        return centre[:, None], factor
