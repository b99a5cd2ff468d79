"""Constraint satisfaction problems (CSPs): models, and puzzles that are defined by one.

model         variables, and the methods that state constraints
expressions   what +, -, * and abs make of variables
conditions    comparisons, and what &, | and ~ make of them
polynomials   an expression as plain data, with its value and its bounds
refusals      the messages for what a model does not accept
constraints   the plain kinds of constraint, which the solvers know
formulas      the other constraints, as they were written
flattening    formulas into plain constraints
puzzle        a model as a game for one
"""
