"""Path search: the methods that look for a series of moves to a goal.

A *node* is a state with the path that reached it. To *expand* one is to generate its children.
The *frontier* holds the nodes that wait for that, and the *explored set* the states that have had
it. For a node, *g* is the cost of its path, *h* is the heuristic's estimate of the cost that
remains, and *f* is what the search orders or bounds by, usually g + h.

Sections of Russell and Norvig are those of Artificial Intelligence: A Modern Approach, 4th edition.
Most examples use that book's map of Romania, where the shortest route to Bucharest is 418 long.

method        what they share: options, checking the solution, noticing that there is none
tree, heap    the nodes that are kept, and the frontier as a priority queue
breadthfirst  breadth-first search
bestfirst     uniform-cost search (Dijkstra's algorithm), greedy best-first search, A*, subgoals
depthfirst    depth-first search, iterative deepening, IDA*
twoway        bidirectional search, bidirectional A*, A* met by IDA*
bounded       SMA*
trace         the steps that a search tells of; narrator puts them into words
cheapest      every cheapest solution, for --count and --all
"""
