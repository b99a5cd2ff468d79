"""Value networks: evaluations that are learned. `agents/training` trains them.

observer    what a network is shown of a state
inputs      from the leaves of that, the sparse inputs; `lines` adds those of a board
network     the hidden layer, the outputs, and one step of gradient descent
attaching   a game whose `evaluate` is a network
survey      random games, from which `design` and `symmetries` work out a game's network
file        the format in which a network is saved
"""
