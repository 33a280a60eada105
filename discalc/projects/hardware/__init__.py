"""Specifying the hardware of saved equipment, recording its nameplates, and showing both."""
