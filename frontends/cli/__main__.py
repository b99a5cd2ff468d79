"""`python -m plyground.frontends.cli` is the command `plyground`."""

from . import main

if __name__ == "__main__":
    main()
