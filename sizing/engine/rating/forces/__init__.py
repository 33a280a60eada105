"""The forces that the supports of a vent line must hold, at the highest flow that its device can pass."""
