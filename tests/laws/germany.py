"""The Anlage zu § 29 RechVersV for mutuals and split lines, calculated without the engine."""

from statistics import mean, stdev


def premium_with_calls(advance, calls, year):
    """Abschnitt II Nr. 9 (2) and (3)."""
    return advance[year] * (1 + 0.1 * sum(calls[y] / advance[y] for y in range(year - 10, year)))


def measure(line, year, premium):
    """The target, the mean loss ratio and the margin of an ordinary line."""
    seen = [line[y]["claims"] / line[y]["earned_premium"] for y in range(year - 15, year)]
    cost = mean(line[y]["expenses"] / line[y]["earned_premium"] for y in range(year - 2, year + 1))
    margin = max(0, 0.95 - cost - mean(seen))
    return max(0, 4.5 * stdev(seen) - 3 * margin) * premium, mean(seen), margin


def closing(line, year, held, premium):
    """Abschnitt I Nr. 2 to 6, where a reserve is required."""
    target, average, margin = measure(line, year, premium)
    gain = average * premium - line[year]["claims"]
    held += min(0.035 * target + max(0, gain), max(0, target - held))
    return min(target, max(0, held - max(0, -gain - 0.6 * margin * premium)))


def split(reserve, targets):
    """Abschnitt III Nr. 2 (1)."""
    return {name: reserve * target / sum(targets.values()) for name, target in targets.items()}
