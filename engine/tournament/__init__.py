"""Many games between agents, written down and rated.

plan       who plays whom, and under which clock     planfile  the same from TOML
arena      plays one game, and decides forfeits      sources   users' files, for other machines
runner     spreads the games over processes or a cluster
log        the append-only record
standings  counts results                            ratings   Elo and the sequential test
"""
