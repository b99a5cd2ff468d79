"""What a session looks like, in words and marks. The front ends only decide how to draw it.

board     the marks on cells and buttons
words     the headline, the line under the board, the players and the moves
worth     values in words: the computer's thinking, the best lines, and the graph of a game
"""

from .board import Block, Marks, blocks_of, buttons, marks, preview, star_points
from .words import (
    Entry,
    Seat,
    Toss,
    activity,
    headline,
    message,
    move_list,
    seats,
    shows_thinking,
    shows_tosses,
    standing,
    toss,
)
from .worth import Graph, Thinking, graph, thinking

__all__ = [
    "Block",
    "Entry",
    "Graph",
    "Marks",
    "Seat",
    "Thinking",
    "Toss",
    "activity",
    "blocks_of",
    "buttons",
    "graph",
    "headline",
    "marks",
    "message",
    "move_list",
    "preview",
    "seats",
    "shows_thinking",
    "shows_tosses",
    "standing",
    "star_points",
    "thinking",
    "toss",
]
