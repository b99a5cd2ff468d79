"""All that the terminal app and the window have in common, which is all but the drawing.

menu       choosing a game, its options and who plays
setup      a referee with people and agents in its seats; saves keeps those on disk
session    a game setup that runs by itself, with worker doing the thinking
picker     from clicks and keys to moves
commands   the keys and buttons of a game; actions is what any screen offers
stepper    stepping through a search
scenes     a board turned round, or part of the way through a move
motion     what moves on the board between one position and the next
view       what to draw, in words and marks
review     the blunders of a finished game
"""
