"""The calculator's form and page, and the library that fills it."""
