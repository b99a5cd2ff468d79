"""Constraint solvers: the methods that give each variable of a model a value.

method        what they share: optimising, counting, checking each solution by the rules
network       a model as flat arrays
domains       the values that each variable has left, with undo
inference     checking an assignment, and forward checking
consistency   arc consistency
backtracking  brute, backtrack, forward, mac
minconflicts  local search
portfolio     local search against complete search
belief        belief propagation
cpsat         the model handed to OR-Tools
cnf           the model as DIMACS
"""
