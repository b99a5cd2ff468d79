"""What people see: the command line and the text prompt. No front end names a game."""
