"""`python -m proofs` is `exactpolya prove`."""

import sys

from exactpolya.cli import main

if __name__ == "__main__":
    sys.exit(main(["prove", *sys.argv[1:]]))
