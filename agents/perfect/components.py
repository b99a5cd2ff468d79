"""The strongly connected components of a state graph, by Tarjan's algorithm (Tarjan, 1972).

Within a component each state can lead to every other. A move that leaves it is an *exit*.
"""

from ...engine.errors import GaveUp
from ...engine.game import CHANCE
from ...engine.primitives.memory import Shared, indices, not_inlined
from .stategraph import StateGraph

DONE = 2**31 - 1
TOO_SLOW = "the values of this game converge too slowly to be called exact"
ONE_WAY_SWEEPS = 64
MOST_SWEEPS, MOST_UPDATES = 100_000, 30_000_000
"""A small component may have more sweeps than that, up to so many updates of a state."""


class Progress(Shared):
    depth: int
    visits: int
    first: int
    end: int
    """The current component is on the stack from `first` up to `end`."""


class Components:
    """Steps through the components. Each comes after all those that its exits lead to.

    In Pig, only banking points cannot be undone. So a component is a pair of scores:

    >>> from plyground.engine import load_game
    >>> game = load_game("pig:goal=3")
    >>> graph = StateGraph(game, limit=2**20, state_bytes=100)
    >>> _, components = graph.explore(game.start), Components(graph)
    >>> while components.advance():
    ...     if components.has_cycle():
    ...         print({graph.states[components.stack[at]].banked[:2] for at in components.places()})
    {(2, 2)}
    {(0, 2)}
    {(2, 0)}
    {(0, 0)}
    """

    def __init__(self, graph: StateGraph) -> None:
        self.graph, self.progress = graph, Progress()
        self.order, self.low_link = indices(graph.capacity), indices(graph.capacity)
        """When each state was first visited, and the earliest visit that it leads back to."""
        self.path, self.next_edge = indices(graph.capacity), indices(graph.capacity)
        """The depth-first search, which starts at state 0."""
        self.stack = indices(graph.capacity)
        """The states that the search has left, whose component is not done yet."""

    def advance(self) -> bool:
        """Go on to the next component. False if there is none."""
        graph, progress, order, low_link = self.graph, self.progress, self.order, self.low_link
        for place in self.places():
            low_link[self.stack[place]] = DONE
        progress.end = progress.first
        while progress.depth >= 0:
            number = self.path[progress.depth]
            if not order[number]:
                progress.visits += 1
                order[number] = low_link[number] = progress.visits
                self.next_edge[number] = graph.first_edge[number]
            if self.next_edge[number] < graph.first_edge[number + 1]:
                target = graph.targets[self.next_edge[number]]
                if order[target]:
                    low_link[number] = min(low_link[number], low_link[target])
                    self.next_edge[number] += 1
                else:
                    progress.depth += 1
                    self.path[progress.depth] = target
                continue
            progress.depth -= 1
            self.stack[progress.end] = number
            progress.end += 1
            if low_link[number] == order[number]:  # Nothing below it leads back above it.
                progress.first = progress.end - 1
                while progress.first and order[self.stack[progress.first - 1]] > order[number]:
                    progress.first -= 1
                return True
        return False

    def places(self) -> range:
        """Where the states of the current component are in `stack`."""
        return range(self.progress.first, self.progress.end)

    def is_exit(self, edge: int) -> bool:
        return self.low_link[self.graph.targets[edge]] == DONE

    def has_cycle(self) -> bool:
        for edge in self.graph.edges(self.stack[self.progress.first]):
            if not self.is_exit(edge):
                return True
        return False

    def has_chance(self) -> bool:
        for place in self.places():
            if self.graph.movers[self.stack[place]] == CHANCE:
                return True
        return False

    @not_inlined
    def begin_sweep(self, sweep: int) -> None:
        """Call before each pass over the component, with the number of passes so far.

        The states start out with successors first, as far as cycles allow. If that is slow,
        sweeps go to and fro, so that news travels along a long line quickly either way.
        """
        self.graph.budget.listen()
        first, end, stack = self.progress.first, self.progress.end, self.stack
        if sweep > MOST_SWEEPS + MOST_UPDATES // (end - first) + (end - first):
            raise GaveUp(TOO_SLOW)
        if sweep >= ONE_WAY_SWEEPS:
            for offset in range((end - first) // 2):
                left, right = first + offset, end - 1 - offset
                stack[left], stack[right] = stack[right], stack[left]
