"""The web application around the calculator: accounts, saved work and signed sheets."""
