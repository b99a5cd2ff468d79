"""What means the same in Python and in machine code: shared memory, bits and budgets."""
