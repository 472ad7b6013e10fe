"""The options of risk theory. Most are the arguments of the functions in regengine.risk."""

from dataclasses import replace

from regengine.options.declaration import Form, Option

_NUMBERS = {
    "claims": ("N", "The expected number of claims."),
    "severity": ("AMOUNT", "The mean claim, before the retention. Default: 1."),
    "cv": ("CV", "The standard deviation of a claim, divided by its mean."),
    "retention": ("AMOUNT", "The most that is kept of one claim, in the unit of the mean claim."),
    "mean_cv": ("CV", "How uncertain the mean of the reserves is. 0 if it is known."),
    "trend": ("RATE", "The yearly growth of losses, for a payment pattern."),
    "interest": ("RATE", "The yearly rate of interest. Default: 5%, or 5.5% for 'period'."),
    "loss_ratio": ("RATIO", "With a payment pattern, this gives the ratio of premium to surplus."),
    "net_premium_share": (
        "RATIO",
        "The share of premium that is left after reinsurance. Default: that of claims.",
    ),
    "ruin": ("CHANCE", "The probability of ruin. For 'surplus' and 'limits', 1% by default."),
    "deviate": ("Z", "A number of standard deviations to use in place of the computed one."),
    "count_variance": (
        "FACTOR",
        "The variance of the number of claims, divided by its mean. Default: 1.2.",
    ),
    "retained_share": ("RATIO", "A value from Finger's figure 1, in place of the exact one."),
    "unit_cv": ("CV", "A value from Finger's figure 2, in place of the exact one."),
    "unit_skewness": ("SKEWNESS", "A value from Finger's figure 3, in place of the exact one."),
    "mean": ("RATIO", "The mean loss ratio."),
    "sd": ("RATIO", "The standard deviation of the loss ratio."),
    "upper": ("RATIO", "The highest possible loss ratio, for the method beta. Default: 100%."),
    "investment_income": (
        "RATIO",
        "Investment income as a share of premium, for the methods normal and company.",
    ),
    "loading": ("RATIO", "The safety loading, as a share of premium."),
    "fluctuation_constant": (
        "Q",
        "The share by which the number of claims is raised. Most classes have 0.2 to 0.4.",
    ),
    "free_capital": ("AMOUNT", "Capital and free reserves, which lower the minimum."),
    "frequency_cv": ("CV", "Also give the moments where the claim frequency is this uncertain."),
    "paths": ("N", "How many futures to draw for the maximum. Default: 200,000."),
    "seed": ("N", "Another seed gives other draws. Default: 0."),
    "evenness": ("K", "Pentikäinen's k, from 0 to 1, where no claim size is given."),
    "premium": ("AMOUNT", "A year's risk premium, for the bounds of one year."),
    "swing": ("RATIO", "By how much a bad period raises claims, for Pentikäinen's formula (18)."),
    "swing_years": ("N", "How many years the bad period may last."),
    "confidence": ("CHANCE", "The probability with which the bounds hold. Default: 95%."),
    "excess_share": (
        "RATIO",
        "One year's excess, as a share of the claims of the whole period. Default: 5%.",
    ),
    "unknown_margin": ("RATIO", "What to add to the latest year's coefficient of unknown claims."),
    "known_margin": ("RATIO", "What to add to the latest year's coefficient of known claims."),
    "paid": ("AMOUNT", "The claims paid in a year, for the reserve by settlement time."),
    "paid_ratio": ("RATIO", "The claims paid in a year, as a share of premium."),
}

_OPTIONS = {name: Option(Form.NUMBER, *texts) for name, texts in _NUMBERS.items()} | {
    "pattern": Option(
        Form.NUMBERS,
        "A,B,C",
        "The shares of claims paid in each year. The number of claims is then that of one year.",
    ),
    "across": Option(
        Form.NUMBERS, "A,B,C", "The retentions to compare. Default: 1, 2, 5 and 10 mean claims."
    ),
    "premiums": Option(
        Form.NUMBERS, "A,B,C", "This year's premium and each earlier one, for the reserves."
    ),
    "expense_ratio": Option(
        Form.NUMBER,
        "RATIO",
        "Expenses as a share of premium. It replaces the expenses of a table.",
        other_names=("cost_ratio",),
    ),
    "line": Option(Form.TEXT, "NAME", "Only this line of the table."),
    "model": Option(Form.TEXT, "NAME", "How claim sizes vary: lognormal, the default, or gamma."),
    "sizes": Option(
        Form.FILES, "FILE", "A list of claims in a column 'amount', in place of a model."
    ),
    "settlements": Option(
        Form.FILE, "FILE", "A sample of payments, with the columns 'amount' and 'days'."
    ),
    "one_year": Option(Form.SWITCH, "", "Give only the bounds for one year."),
}


def _named(names: str) -> dict[str, Option]:
    return {name: _OPTIONS[name] for name in names.split()}


def _for_each_line(names: str) -> dict[str, Option]:
    return {name: replace(option, form=Form.NUMBERS) for name, option in _named(names).items()}


SURPLUS = {
    **_named("claims cv retention mean_cv severity pattern trend interest loss_ratio"),
    **_named("net_premium_share ruin deviate count_variance retained_share unit_cv unit_skewness"),
    **_named("across"),
    "method": Option(
        Form.TEXT, "NAME", "Follow Finger's 'text', which is the default, or his 'exhibit'."
    ),
}
MARGIN = {
    "method": Option(Form.TEXT, "NAME", "beta, three-sigma, normal, company or k-year."),
    **_named("mean sd expense_ratio ruin deviate upper investment_income loading line"),
    "years": Option(Form.NUMBER, "N", "The number of years, for the method k-year."),
}
LIMITS = {
    **_for_each_line("claims severity cv retention fluctuation_constant"),
    **_named("model sizes free_capital interest ruin frequency_cv paths seed"),
    "years": Option(Form.NUMBER, "N", "The years that the maximum must last. Default: 5."),
}
RUIN = _named(
    "loading ruin retention evenness severity cv model sizes premium swing swing_years one_year"
)
PERIOD = {
    **_named("mean sd interest confidence excess_share deviate line"),
    "model": Option(Form.TEXT, "NAME", "lognormal, the default; or gamma, normal or resample."),
    "years": Option(Form.NUMBER, "N", "A period of your own, in place of the computed one."),
}
LAGS = _named("premiums unknown_margin known_margin settlements paid paid_ratio")
