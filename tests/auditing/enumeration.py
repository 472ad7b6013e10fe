"""Every lawful history of a small reserve, in plain integers and without the engine.

A *state* is all that the law remembers at a year's end. In France that is the layers, and in a
German liquidation it is the balance and the number of years that have passed.
"""

from dataclasses import dataclass

FIRST_FRENCH_YEAR = 1975
INSTALMENTS = 5


@dataclass(frozen=True)
class FrenchYear:
    """One year's figures in whole units. Half of a profit may be added."""

    result: int
    ceiling: int

    @property
    def most_added(self):
        return max(0, self.result) // 2


def oldest_released(layers, amount):
    """Returns the layers after `amount`, or all that they hold, is taken from the oldest."""
    left = []
    for layer in layers:
        taken = min(layer, max(0, amount))
        amount -= taken
        left.append(layer - taken)
    return left


def french_step(layers, year, election):
    """Returns the layers a year later, under CGI art. 39 quinquies G and annexe II, art. 16 A.

    `layers` has one amount for each year of the life, oldest first.
    """
    after_clawback = layers[1:]
    after_loss = oldest_released(after_clawback, -year.result)
    room = max(0, year.ceiling - sum(after_loss))
    after_addition = [*after_loss, min(election, year.most_added, room)]
    return tuple(oldest_released(after_addition, sum(after_addition) - year.ceiling))


def french_successors(layers, year):
    """Returns the states that follow from `layers`, under every whole election."""
    return {french_step(layers, year, election) for election in range(year.most_added + 1)}


def empty_layers(life):
    """Returns the state of a company without a reserve.

    An addition serves `life` later years, so a year's end holds at most `life` + 1 layers.
    """
    return (0,) * (life + 1)


def french_states(life, years):
    """Returns every state that a company can have after `years`, if it began with nothing."""
    states = {empty_layers(life)}
    for year in years:
        states = {after for before in states for after in french_successors(before, year)}
    return states


def french_books_are_possible(layers, years, closings):
    """Says whether some elections lead from `layers` through all the closing balances."""
    states = {layers}
    for year, closing in zip(years, closings, strict=True):
        states = {
            after
            for before in states
            for after in french_successors(before, year)
            if sum(after) == closing
        }
    return bool(states)


def after_instalment(balance, years_passed):
    """Returns what is left after one of the equal parts that end with the fifth year."""
    years_left = max(1, INSTALMENTS - years_passed)
    return balance - balance // years_left


def liquidation_is_possible(balance, years_passed, closings):
    """Says whether each closing balance follows by one instalment, or by releasing the rest."""
    for closing in closings:
        if closing not in (after_instalment(balance, years_passed), 0):
            return False
        balance = closing
        years_passed += 1
    return True


def verdict_of(outcomes):
    """Returns the verdict on books, given for each possible opening whether it can give them."""
    if all(outcomes):
        return "clean"
    if any(outcomes):
        return "conditional"
    return "findings"
