"""What the searches share: the transposition table, move ordering, deepening and threads."""
