"""The disc's burst band, its types and its sizes."""
