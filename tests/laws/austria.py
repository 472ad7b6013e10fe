"""The Austrian SWRV 2016, calculated without the engine. A line maps years to rows."""

from statistics import mean, stdev


def ratio(row):
    return row["claims"] / row["earned_premium"]


def measure(lines, name, year, own_cost, ahead=False):
    """Whether § 9 holds, the target, the mean loss ratio and the margin."""
    line = dict(lines[name])
    if ahead:
        line[year + 1] = line[year]
        year += 1
    long = name in ("hail", "credit")
    written = [y for y in line if "claims" in line[y]]
    years = [y for y in range(year - (30 if long else 15), year) if y in written]
    large = [y for y in written if line[y]["earned_premium"] > 150_000]
    own = [y for y in years if len(years) >= 10 or (large and y >= min(large))]
    if len(own) < 3:
        return False, 0, 0, 0
    ratios = {y: ratio(line[y]) for y in own}
    costs = {}
    for y in own:
        rows = [line[y]] if own_cost else [each[y] for each in lines.values() if y in each]
        rows = [row for row in rows if "claims" in row]
        costs[y] = sum(r["expenses"] for r in rows) / sum(r["earned_premium"] for r in rows)
    cost = mean(costs[y] for y in own[-3:])
    for y in range(year - 10, own[0]):  # § 15
        ratios[y], costs[y] = line[y]["market_loss_ratio"], cost
    average, deviation = mean(ratios.values()), stdev(ratios.values())
    margin = max(0, 1 - cost - average)
    required = (
        mean(line[y]["earned_premium"] for y in range(year - 2, year + 1)) > 150_000
        and deviation >= 0.05
        and any(ratios[y] + costs[y] > 1 for y in ratios)
    )
    share = (6 if long else 4.5) * deviation - (0 if name == "hail" else 3 * margin)
    return required, max(0, share) * line[year]["earned_premium"], average, margin


def balances(lines, years, opening, spread=5, own_cost=False, relief=False):
    """The closing balance of each line and year."""
    held = {name: opening.get(name, 0) for name in lines}
    due = {name: [] for name in lines}
    found, first = {}, None
    for year in years:
        added, uncovered = {}, 0
        for name, line in lines.items():
            required, target, average, margin = measure(lines, name, year, own_cost)
            if not required and measure(lines, name, year, own_cost, ahead=True)[0]:
                if len(due[name]) > 1:  # § 14 (2): the instalment is due with next year's.
                    due[name] = [sum(due[name][:2]), *due[name][2:]]
                continue
            before = held[name]
            excess = max(0, before - sum(due[name]) - (target if required else 0))
            parts = [part + excess / spread for part in (due[name] + [0] * spread)[:spread]]
            held[name], due[name] = max(0, before - parts[0]), parts[1:]
            if required:
                premium = line[year]["earned_premium"]
                gain = (average - ratio(line[year])) * premium
                added[name] = min(0.015 * target + max(0, gain), max(0, target - held[name]))
                loss = max(0, -gain - 0.6 * margin * premium)
                uncovered += max(0, loss - before)
                held[name] += added[name] - loss
        total = sum(added.values())
        if first is None and total and not any(opening.values()):
            first = year
        cut = min(1, uncovered / total) if relief and total and first and year < first + 7 else 0
        for name in lines:
            held[name] = found[name, year] = max(0, held[name] - cut * added.get(name, 0))
            for i, part in enumerate(due[name]):  # What excess claims have used is not released.
                due[name][i] = max(0, min(part, held[name] - sum(due[name][:i])))
    return found


def split(reserve, targets):
    """§ 1 (6): a reserve is divided in the ratio of the targets."""
    return {name: reserve * target / sum(targets.values()) for name, target in targets.items()}
