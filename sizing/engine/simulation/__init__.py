"""The vessel over time, and its catch tank. It checks the steady size and never changes it. SI units."""
