"""A line of piping: its resistances, and a file for each model of the flow through it."""
