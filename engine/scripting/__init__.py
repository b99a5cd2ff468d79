"""For scripts and notebooks, what the commands do.

contests   play_match and play_tournament      results    read_log, and the rows that both give
traces     trace                               training   train
checks     perft and check_game
"""
