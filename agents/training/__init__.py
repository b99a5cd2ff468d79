"""Training a value network by self-play. `selfplay` is the algorithm, and `trainer` runs it."""
