"""A result as HTML and SVG, the same for page and sheet.

These parts are strings built in Python, because the panel is redrawn on every keystroke and a template's loops over the
calculation steps cost several times the calculation. Whatever may hold a user's text goes through `escape`.
"""
