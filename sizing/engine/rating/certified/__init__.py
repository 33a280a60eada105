"""The certified capacity of a listed device (NB-18), and what is left of it where the device stands."""
