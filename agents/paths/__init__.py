"""Path search: the methods that look for a series of moves to a goal.

A *node* is a state with the way it was reached. To *expand* one is to generate its children, and
the *frontier* holds those that wait for that. A node's *cost* is that of its way from the start
(g), and its *estimate* is the heuristic's guess at the rest (h).

method        what they share: options, checking the solution, noticing that there is none
tree, heap    the nodes that are kept, and the frontier in order
breadthfirst  bfs
bestfirst     ucs, greedy, astar, subgoals
depthfirst    dfs, iddfs, idastar
twoway        bidirectional, bidirectional-astar, astar-idastar
bounded       smastar
cheapest      every cheapest solution, for --count and --all
"""
