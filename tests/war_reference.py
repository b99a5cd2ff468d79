"""War written a second time, from its description alone, with dicts and fractions."""

from fractions import Fraction


class Reference:
    def __init__(self, values, rules, attrition):
        self.values, self.rules, self.decay = values, rules, round(attrition * 1000)
        self.owners, self.stocks, self.mover = {}, [0, 0], 0

    def score(self, side):
        return sum(self.values[square] for square, owner in self.owners.items() if owner == side)

    def beside(self, square, side):
        column, row = square
        around = [(column - 1, row), (column + 1, row), (column, row - 1), (column, row + 1)]
        return [other for other in around if self.owners.get(other) == side]

    def force(self, side, square):
        supply = self.stocks[side] if self.rules == "attrition" else self.score(side)
        strength = Fraction(supply, [*self.owners.values()].count(side))
        return strength if self.rules == "duel" else strength * (1 + len(self.beside(square, side)))

    def attacked(self, square):
        return self.beside(square, 1 - self.mover) if self.beside(square, self.mover) else []

    def play(self, square, heads=True):
        me, enemy = self.mover, 1 - self.mover
        self.owners[square] = me
        self.stocks[me] += 1000 * self.values[square]
        fallen = [
            target
            for target in self.attacked(square) * heads
            if self.rules == "classic" or self.force(me, target) > self.force(enemy, target)
        ]
        loss, before = sum(self.values[target] for target in fallen), self.score(enemy)
        self.stocks[enemy] -= self.stocks[enemy] * loss // before if before > 0 else 1000 * loss
        self.stocks[me] += 1000 * loss
        self.owners |= dict.fromkeys(fallen, me)
        if me == 1:
            self.stocks = [stock * (1000 - self.decay) // 1000 for stock in self.stocks]
        self.mover = enemy
