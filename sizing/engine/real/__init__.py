"""States and flashes of real fluids: the interface in `states`, and files for each library behind it.

A library is imported on first use, because that takes seconds.
"""
