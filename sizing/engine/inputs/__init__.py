"""Read: from entered text to the equipment, the device and the scenario."""
