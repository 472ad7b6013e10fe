"""What is asked of a simulation."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal

from regengine.errors import refusal, suggest
from regengine.words import quoted

MODELS = ("lognormal", "normal", "resample")
CYCLES = ("moving-average", "ar1")
MOST_PATHS, MOST_YEARS, MOST_CASES = 10_000_000, 1_000, 200
PREMIUM, COST_RATIO = Decimal(10_000_000), Decimal("0.3")


def within(flag: str, value: Decimal | int | None, least: str, most: str, example: str) -> None:
    if value is not None and not Decimal(least) <= value <= Decimal(most):
        raise refusal(
            f"{value} is outside its range, from {least} to {most}",
            flag,
            f"write it as in {flag} {example}",
        )


@dataclass(frozen=True, slots=True)
class Scenario:
    """What is None follows from the company's table, or has a default where there is no table."""

    mean: Decimal | None = None
    sd: Decimal | None = None
    # Amounts and their probabilities.
    claims: Mapping[Decimal, Decimal] = field(default_factory=dict)
    premium: Decimal | None = None
    cost_ratio: Decimal | None = None
    growth: Decimal = Decimal(0)
    kind: str | None = None
    model: str | None = None
    cycle: str | None = None
    cycle_years: int | None = None
    rho: Decimal | None = None
    years: int = 100
    paths: int = 10_000
    seed: int = 0

    def __post_init__(self) -> None:
        within("--mean", self.mean, "0.0001", "10", "0.7 or 70%")
        within("--sd", self.sd, "0", "4", "0.15 or 15%")
        within("--premium", self.premium, "0.000001", "1e15", "10000000")
        within("--cost-ratio", self.cost_ratio, "0", "1", "30%")
        within("--growth", self.growth, "-0.5", "0.5", "10%")
        within("--cycle-years", self.cycle_years, "1", "50", "4")
        within("--rho", self.rho, "-0.999", "0.999", "0.6")
        within("--years", self.years, "2", str(MOST_YEARS), "100")
        within("--paths", self.paths, "1", str(MOST_PATHS), "10000")
        within("--seed", self.seed, "0", "1e30", "1")
        if not Decimal("1e-30") < (1 + self.growth) ** self.years < Decimal("1e30"):
            raise refusal(
                "premium would change more than 1e30-fold",
                "--growth",
                "take less growth, or fewer years",
            )
        for flag, word, known in (("--model", self.model, MODELS), ("--cycle", self.cycle, CYCLES)):
            if word is not None and word not in known:
                raise refusal(f"{quoted(word)} is not known", flag, suggest(word, known))
        if (self.cycle == "ar1") != (self.rho is not None):
            raise refusal("--cycle ar1 and --rho go together", hint="write --cycle ar1 --rho 0.6")
        if self.cycle_years and self.cycle != "moving-average":
            raise refusal("it needs --cycle moving-average", "--cycle-years", "add that")
        if self.claims:
            self._check_claims()

    def _check_claims(self) -> None:
        for probability in self.claims.values():
            within("--claims", probability, "0", "1", "3=0.2,5=0.8")
        if abs((total := sum(self.claims.values(), Decimal(0))) - 1) > Decimal("1e-9"):
            raise refusal(
                f"the probabilities add up to {total}", "--claims", "they must add up to 1"
            )
        if self.premium is None:
            raise refusal(
                "these are amounts, so they need the premium", "--claims", "give --premium"
            )
        if any(each is not None for each in (self.mean, self.sd, self.model, self.cycle)):
            raise refusal(
                "it is the whole distribution",
                "--claims",
                "leave out --mean, --sd, --model and --cycle",
            )
