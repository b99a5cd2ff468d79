"""All that the terminal app and the window have in common, which is all but the drawing.

desk       the screens that are open; routes knows them all, and actions are what each offers
menu       the list of games and files; forms, opening and fields are its right side
specs      a game's edition, its rules in force, and the next puzzle of a series
setup      a referee with people and agents in its seats; saves and solved keep things on disk
tabletop   the board as a person handles it; picker turns clicks and keys into moves
session    a game that runs by itself, with worker doing the thinking and warmup the compiling
commands   the keys and buttons of a game; inplay acts on them, and helping is its help
par        how good a puzzle's solution is; hints gives a move with its reason
variations the lines of an analysis board; editor sets up its position
review     the graph and the blunders of a finished game
scenes     a board turned round; motion is what moves between one position and the next
view/      what to draw, in words and marks
stepper    stepping through a search
archive    a tournament, from its log or live
training   training a network
"""
