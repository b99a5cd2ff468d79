"""The geometry of boards: the names of squares, lines of stones, and drawn graphs."""
