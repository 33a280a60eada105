"""Inflow from a source at higher pressure: a file for each kind of opening, and `source` for what they share."""
