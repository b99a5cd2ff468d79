"""Plain text: a board that can be printed, and a prompt to play at."""
