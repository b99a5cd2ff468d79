"""Value iteration for one player, or for two whose utilities sum to 0 (Bellman, 1957).

With cycles and chance these are *simple stochastic games* (Condon, 1992). Repeating the Bellman
update from 0 does not solve them. A state in which one can wait keeps any value that it is ever
given, and values that have stopped moving may still be far from the truth.

So this is *interval iteration* (Haddad and Monmege, 2014). `values` holds what each player is sure
to get, which starts too low and only rises. One player's lower bound is the other's upper bound,
so the values are proved when the two meet. Where a player does best to play on for ever, a step of
its own raises the bound. It does the work of "deflating" in Kelmendi and others, 2018.

Values alone do not tell how to play, since to walk in a circle keeps a win in hand. So a second
iteration counts the moves that are left, if the winner hurries and the loser delays.
"""

import math

from ...engine.errors import GaveUp
from ...engine.game import CHANCE
from ...engine.primitives.memory import not_inlined, reals
from .components import TOO_SLOW, Components

ROUNDING = 2.0**-53
TOLERANCE = 1e-14
"""A relative change that counts as none, in a component with chance."""
WIDEST_GAP = 1e-9
"""How far apart the bounds may end, as a share of the largest utility."""
STEPS_TOLERANCE = 0.1
"""Anything below 1 ensures that each of the winner's moves brings the end nearer."""


class IntervalIteration:
    def __init__(self, components: Components) -> None:
        self.components, self.graph = components, components.graph
        self.hopes = reals(self.graph.capacity)
        """By state, for `raise_by_stalling`."""

    def solve_component(self) -> None:
        """The states that its exits lead to are solved already."""
        components = self.components
        if components.has_cycle():
            self.start_low()
            self.close_the_gap()
            self.count_steps()
        else:
            number = components.stack[components.progress.first]
            self.graph.values[2 * number] = self.graph.values[2 * number + 1] = -math.inf
            self.bellman_update(number, 0.0)
            self.graph.steps[number] = self.steps_from(number)

    def start_low(self) -> None:
        """Nobody gets less than their worst exit, or than the 0 of endless play."""
        graph, components = self.graph, self.components
        for seat in range(2):
            worst = 0.0
            for place in components.places():
                for edge in graph.edges(components.stack[place]):
                    if components.is_exit(edge):
                        worst = min(worst, graph.values[2 * graph.targets[edge] + seat])
            for place in components.places():
                graph.values[2 * components.stack[place] + seat] = worst

    def close_the_gap(self) -> None:
        graph, components = self.graph, self.components
        tolerance = TOLERANCE if components.has_chance() else 0.0
        self.iterate(10 * tolerance, False)  # Most games need no more than this.
        if self.widest_gap() > 1000 * tolerance * graph.facts.smallest_utility:
            self.iterate(tolerance, True)
        if self.widest_gap() > WIDEST_GAP * graph.facts.largest_utility:
            raise GaveUp(TOO_SLOW)

    @not_inlined
    def iterate(self, tolerance: float, tries_stalling: bool) -> None:
        """Sweep the component until no bound rises."""
        components, sweep, has_risen = self.components, 0, True
        while has_risen:
            components.begin_sweep(sweep)
            sweep, has_risen = sweep + 1, False
            for place in components.places():
                has_risen |= self.bellman_update(components.stack[place], tolerance)
            if tries_stalling:
                for seat in range(2):
                    has_risen |= self.raise_by_stalling(seat, tolerance)

    def widest_gap(self) -> float:
        values, components, gap = self.graph.values, self.components, 0.0
        for place in components.places():
            number = components.stack[place]
            gap = max(gap, -values[2 * number + 1] - values[2 * number])
        return gap

    def bellman_update(self, number: int, tolerance: float) -> bool:
        """Recompute both players' bounds from those one move on. Returns whether either rose."""
        graph = self.graph
        values, targets, mover = graph.values, graph.targets, graph.movers[number]
        first, end = graph.first_edge[number], graph.first_edge[number + 1]
        if mover == CHANCE:
            own = other = size = 0.0
            for edge in range(first, end):
                at, probability = 2 * targets[edge], graph.probabilities[edge]
                own_share, other_share = probability * values[at], probability * values[at + 1]
                own, other = own + own_share, other + other_share
                size += abs(own_share) + abs(other_share)
            error = ROUNDING * (end - first + 2) * size  # Rounding must not lift a lower bound.
            own, other, mover = own - error, other - error, 0
        else:
            own, other = -math.inf, math.inf
            for edge in range(first, end):
                at = 2 * targets[edge]
                own, other = max(own, values[at + mover]), min(other, values[at + 1 - mover])
        has_risen = self.raise_bound(2 * number + mover, own, tolerance)
        return self.raise_bound(2 * number + 1 - mover, other, tolerance) | has_risen

    def raise_bound(self, at: int, bound: float, tolerance: float) -> bool:
        """Returns whether it rose by enough to count."""
        values = self.graph.values
        rise, values[at] = bound - values[at], max(bound, values[at])
        return rise > tolerance * (abs(bound) + self.graph.facts.smallest_utility)

    def raise_by_stalling(self, seat: int, tolerance: float) -> bool:
        """Raise a player's negative bounds to what it can get by refusing to end the game.

        It hopes for 0 everywhere. Each hope then falls to what the opponent can force, with
        chance on the opponent's side, but never below the bound that the player already has.
        """
        graph, components, hopes = self.graph, self.components, self.hopes
        for place in components.places():
            number = components.stack[place]
            hopes[number] = max(0.0, graph.values[2 * number + seat])
        sweep, has_fallen = 0, True
        while has_fallen:
            components.begin_sweep(sweep)
            sweep, has_fallen = sweep + 1, False
            for place in components.places():
                number = components.stack[place]
                bound = graph.values[2 * number + seat]
                if hopes[number] > bound:
                    hope = max(bound, self.hope_after(number, seat))
                    has_fallen |= hope < hopes[number]
                    hopes[number] = min(hope, hopes[number])
        has_risen = False
        for place in components.places():
            number = components.stack[place]
            has_risen |= self.raise_bound(2 * number + seat, hopes[number], tolerance)
        return has_risen

    def hope_after(self, number: int, seat: int) -> float:
        graph, best, worst = self.graph, -math.inf, math.inf
        for edge in graph.edges(number):
            target, is_exit = graph.targets[edge], self.components.is_exit(edge)
            hope = graph.values[2 * target + seat] if is_exit else self.hopes[target]
            best, worst = max(best, hope), min(worst, hope)
        return best if graph.movers[number] == seat else worst

    def count_steps(self) -> None:
        graph, components = self.graph, self.components
        for place in components.places():
            graph.steps[components.stack[place]] = math.inf
        sweep, has_changed = 0, True
        while has_changed:
            components.begin_sweep(sweep)
            sweep, has_changed = sweep + 1, False
            for place in components.places():
                number = components.stack[place]
                before, graph.steps[number] = graph.steps[number], self.steps_from(number)
                has_changed |= not abs(graph.steps[number] - before) <= STEPS_TOLERANCE

    def steps_from(self, number: int) -> float:
        """The expected number of moves until the game ends or is level, by best moves only.

        A state that has no count yet has infinity, and chance leaves it out of the average.
        """
        graph = self.graph
        values, targets, mover = graph.values, graph.targets, graph.movers[number]
        if values[2 * number] <= 0 and values[2 * number + 1] <= 0:
            return 0.0
        if mover == CHANCE:
            total = weight = 0.0
            for edge in graph.edges(number):
                steps = graph.steps[targets[edge]]
                if steps < math.inf:
                    total += graph.probabilities[edge] * steps
                    weight += graph.probabilities[edge]
            return 1 + total / weight if weight else math.inf
        bound, fewest, most = values[2 * number + mover], math.inf, 0.0
        for edge in graph.edges(number):
            if -values[2 * targets[edge] + 1 - mover] >= bound:
                steps = graph.steps[targets[edge]]
                fewest, most = min(fewest, steps), max(most, steps)
        return 1 + (fewest if bound > 0 else most)
