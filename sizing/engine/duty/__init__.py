"""Pressures, inlet state and load, put together."""
