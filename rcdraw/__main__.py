"""`python -m rcdraw`."""

from rcdraw.cli import main

if __name__ == "__main__":
    main()
