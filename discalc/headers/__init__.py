"""The discharge headers of a project: their layout, keeping them solved, and their pages."""
