"""Constraint solvers: the methods that give each variable of a model a value.

method        what they share: branch and bound, counting, checking each solution by the rules
network       a model as flat arrays
domains       the values that each variable has left, with undo
backtracking  the methods brute, backtrack, forward and mac
backtracker   the backtracking search that they all run, and LCV
ordering      which variable is next: MRV, the degree heuristic and dom/wdeg
inference     checking an assignment, and forward checking
consistency   arc consistency by AC-3
matching      Régin's algorithm for all-different
minconflicts  min-conflicts local search
portfolio     local search against complete search
belief        belief propagation
trace         the steps that a solver tells of; narrator and messages put them into words
boards        the domains, drawn on the puzzle's own board
cpsat         the model handed to OR-Tools
cnf           the model as DIMACS
"""
