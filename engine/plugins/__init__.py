"""Finding games, agents and methods by name, giving them options, and testing them."""
