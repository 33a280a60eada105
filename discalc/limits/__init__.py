"""Limits on the size of a request, on the rate and the time of costly ones, and on guessing passwords."""
