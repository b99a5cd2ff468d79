"""Everything that chooses moves. No agent names a game. Load them with `load_agent`."""
