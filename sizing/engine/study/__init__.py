"""A device in all its scenarios: read, load, select, rate and judge."""
