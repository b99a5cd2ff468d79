"""Many games between agents, written down and rated.

plan       who plays whom, and under which limits    planfile  the same from TOML
clock      time controls, and keeping the time
arena      plays one game, and decides forfeits      sources   users' files, for other machines
runner     spreads the games over processes          cluster   or over Dask's workers
batches    how both deal out the games
log        the append-only record
standings  counts results                            ratings   Elo and the sequential test
"""
