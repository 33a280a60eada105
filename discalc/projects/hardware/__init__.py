"""The hardware that equipment has: draft, specified or installed. It is stored beside the inputs, not in them."""
