"""Level swell: a boiling liquid that rises to the device, and leaves with its vapour."""
