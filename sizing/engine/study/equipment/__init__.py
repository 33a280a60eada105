"""The five steps for equipment with a list of devices, whose capacities add at one vessel pressure."""
