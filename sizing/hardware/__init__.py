"""Specified and installed hardware, and how it enters a case. It is kept beside the inputs, not in them."""
