"""Games for three or more, and for two whose utilities do not sum to 0.

Each player maximises their own utility. Without cycles that is *backward induction*, which in
game search is called max-n (Luckhardt and Irani, 1986). With cycles it is *policy iteration*
(Howard, 1960): value the moves that are chosen, let each player choose better ones, and repeat.

If that ends, the policy is an equilibrium: nobody gains by other moves, or by playing on for ever.
But such a game may have several equilibria, or none in which a state always gets the same move.
"""

from ...engine.errors import GaveUp
from ...engine.game import CHANCE
from ...engine.primitives.memory import indices, not_inlined
from .components import Components
from .zerosum import STEPS_TOLERANCE, TOLERANCE

TIE = 1e-12
"""In a game with chance, values that differ by no more than this share are equal."""
GREEDY_SWEEPS = 200
HURRIED_ROUNDS, MOST_ROUNDS = 20, 1000
"""A wish for speed may itself keep players changing their moves, so it is dropped in time."""


class PolicyIteration:
    def __init__(self, components: Components) -> None:
        self.components, self.graph = components, components.graph
        self.policy = indices(self.graph.capacity)
        """For each state in which a player moves, the edge that is chosen."""
        self.marks = indices(self.graph.capacity)

    def solve_component(self) -> None:
        """The states that its exits lead to are solved already."""
        graph, components = self.graph, self.components
        for place in components.places():
            self.policy[components.stack[place]] = graph.first_edge[components.stack[place]]
        if not components.has_cycle():
            self.improve(0, 0.0, True)
            return
        # Round a cycle with chance, values are known only to a share of the largest utility.
        scale = graph.facts.largest_utility if components.has_chance() else 0.0
        self.guess_policy(scale)
        for attempt in range(MOST_ROUNDS):
            self.evaluate(scale)
            if not (self.improve(attempt, scale, attempt < HURRIED_ROUNDS) or self.stall(scale)):
                return
        raise GaveUp("no equilibrium was found: round a cycle, the players keep changing moves")

    def guess_policy(self, scale: float) -> None:
        """Plain value iteration. It is quick and usually right, but it proves nothing."""
        components = self.components
        for sweep in range(GREEDY_SWEEPS):
            components.begin_sweep(sweep)
            change = 0.0
            for place in components.places():
                self.choose(components.stack[place], scale, False)
                change = max(change, self.back_up(components.stack[place]))
            if change <= TOLERANCE * scale:
                return

    def evaluate(self, scale: float) -> None:
        """Policy evaluation. A state from which the policy never takes an exit is worth 0."""
        graph, components = self.graph, self.components
        self.mark_endless()
        for place in components.places():
            number = components.stack[place]
            if self.marks[number]:
                graph.steps[number] = 0.0
                for seat in range(graph.seats):
                    graph.values[number * graph.seats + seat] = 0.0
        sweep, has_changed = 0, True
        while has_changed:
            components.begin_sweep(sweep)
            sweep, has_changed = sweep + 1, False
            for place in components.places():
                number = components.stack[place]
                if not self.marks[number]:
                    steps = graph.steps[number]
                    has_changed |= self.back_up(number) > TOLERANCE * scale
                    has_changed |= abs(graph.steps[number] - steps) > STEPS_TOLERANCE

    @not_inlined
    def improve(self, sweep: int, scale: float, minds_speed: bool) -> bool:
        """Policy improvement. Returns whether any move changed."""
        components, has_changed = self.components, False
        components.begin_sweep(sweep)
        for place in components.places():
            has_changed |= self.choose(components.stack[place], scale, minds_speed)
            self.back_up(components.stack[place])
        return has_changed

    def choose(self, number: int, scale: float, minds_speed: bool) -> bool:
        """Change a state's move, but only for a better one. Returns whether it changed."""
        graph, mover, before = self.graph, self.graph.movers[number], self.policy[number]
        if mover == CHANCE:
            return False
        for edge in graph.edges(number):
            chosen, target = graph.targets[self.policy[number]], graph.targets[edge]
            value = graph.values[chosen * graph.seats + mover]
            gain = graph.values[target * graph.seats + mover] - value
            tie = TIE * max(scale, abs(value)) if graph.facts.has_chance else 0.0
            if gain > tie:
                self.policy[number] = edge
            elif minds_speed and gain >= -tie and abs(value) > tie:
                delay = graph.steps[target] - graph.steps[chosen]
                if (-delay if value > 0 else delay) > 0.5:
                    self.policy[number] = edge
        return self.policy[number] != before

    def back_up(self, number: int) -> float:
        """Recompute a state's values and steps under the policy. Returns how far a value moved."""
        graph, change = self.graph, 0.0
        values, seats, is_chance = graph.values, graph.seats, graph.movers[number] == CHANCE
        chosen = graph.targets[self.policy[number]]
        for seat in range(seats):
            value = values[chosen * seats + seat]
            if is_chance:
                value = 0.0
                for edge in graph.edges(number):
                    value += graph.probabilities[edge] * values[graph.targets[edge] * seats + seat]
            change = max(change, abs(value - values[number * seats + seat]))
            values[number * seats + seat] = value
        steps = graph.steps[chosen]
        if is_chance:
            steps = 0.0
            for edge in graph.edges(number):
                steps += graph.probabilities[edge] * graph.steps[graph.targets[edge]]
        graph.steps[number] = 1 + steps
        return change

    def stall(self, scale: float) -> bool:
        """Let some player who is losing play on for ever. Returns whether one could."""
        graph, components = self.graph, self.components
        for seat in range(graph.seats):
            for place in components.places():
                number = components.stack[place]
                self.marks[number] = graph.values[number * graph.seats + seat] < -TIE * scale
            self.unmark_leavers(seat)
            has_changed = False
            for place in components.places():
                number = components.stack[place]
                if self.marks[number] and graph.movers[number] == seat:
                    for edge in graph.edges(number):
                        if self.stays(edge) and not self.stays(self.policy[number]):
                            self.policy[number], has_changed = edge, True
            if has_changed:
                return True
        return False

    def mark_endless(self) -> None:
        for place in self.components.places():
            self.marks[self.components.stack[place]] = 1
        self.unmark_leavers(self.graph.seats)

    @not_inlined
    def unmark_leavers(self, seat: int) -> None:
        """Keep the marks among which play surely stays, if all but this seat follow the policy."""
        components, sweep, has_changed = self.components, 0, True
        while has_changed:
            components.begin_sweep(sweep)
            sweep, has_changed = sweep + 1, False
            for place in components.places():
                number = components.stack[place]
                if self.marks[number] and not self.can_stay(number, seat):
                    self.marks[number], has_changed = 0, True

    def can_stay(self, number: int, seat: int) -> bool:
        mover = self.graph.movers[number]
        if mover != CHANCE and mover != seat:
            return self.stays(self.policy[number])
        some, every = False, True
        for edge in self.graph.edges(number):
            some, every = some or self.stays(edge), every and self.stays(edge)
        return every if mover == CHANCE else some

    def stays(self, edge: int) -> bool:
        return not self.components.is_exit(edge) and self.marks[self.graph.targets[edge]] != 0
