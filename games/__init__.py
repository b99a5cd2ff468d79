"""The built-in games: rules, notation and looks. Load them with `load_game`."""
