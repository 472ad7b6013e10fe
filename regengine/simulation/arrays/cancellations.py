"""Operations that undo each other. Leaving them out saves time, and their rounding errors.

Each function returns the node of the simpler form, or None where its pattern does not apply.
"""

from regengine.simulation.arrays.graph import Graph, Node, Operation


def cancelled(graph: Graph, operation: Operation) -> Node | None:
    """Returns a simpler node with the same value as the operation, or None if none is known."""
    match operation.name:
        case "divide":
            return _factor_divided_out(graph, *operation.operands)
        case "add":
            return _difference_added_back(graph, *operation.operands)
        case "subtract":
            return _gain_and_loss_netted(graph, *operation.operands)
    return None


def _factor_divided_out(graph: Graph, product: Node, divisor: Node) -> Node | None:
    """(a * b) / b is a. So claims over premium give back exactly the loss ratio that was drawn."""
    return _other_operand(graph, product, "multiply", divisor)


def _difference_added_back(graph: Graph, start: Node, difference: Node) -> Node | None:
    """a + (b - a) is b. So a balance that is set to an amount is exactly equal to it."""
    name, operands, _ = graph.operations[difference]
    if name == "subtract" and operands[1] == start:
        return operands[0]
    return None


def _gain_and_loss_netted(graph: Graph, total: Node, loss: Node) -> Node | None:
    """a + max(b, 0) - max(-b, 0) is a + b. The ledger posts a change with a sign in that way."""
    zero = graph.constant(0)
    negated = _other_operand(graph, loss, "maximum", zero)
    name, operands, _ = graph.operations[total]
    if name != "add" or negated is None:
        return None
    for start, gain in (operands, operands[::-1]):
        change = _other_operand(graph, gain, "maximum", zero)
        if change is None or graph.operations[negated] != Operation("subtract", (zero, change)):
            continue
        netted = Operation("add", (start, change))
        simpler = cancelled(graph, netted)
        return graph.record(netted) if simpler is None else simpler
    return None


def _other_operand(graph: Graph, node: Node, name: str, operand: Node) -> Node | None:
    """If the node is the named operation on this operand and another, that other one."""
    operation = graph.operations[node]
    if operation.name != name or operand not in operation.operands:
        return None
    first, second = operation.operands
    return second if first == operand else first
