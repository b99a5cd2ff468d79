"""What people see: the command line, a prompt, a terminal app and a window. None names a game."""
