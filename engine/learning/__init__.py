"""What is learned of a game and kept in a file: weights and opening books."""
