"""Speed beside the peers, and the long run of trials. Not part of the installed package."""
