"""`python -m exactpolya` is `exactpolya`."""

import sys

from exactpolya.cli import main

if __name__ == "__main__":
    sys.exit(main())
