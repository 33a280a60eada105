"""The headers of a plant, with all the equipment that discharges into them."""
