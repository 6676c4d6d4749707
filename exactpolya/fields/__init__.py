"""One file for each kind of number. `registry` finds a field by name or from the data."""
