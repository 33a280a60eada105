"""Homogeneous equilibrium (HEM) flow through a pipe, for a vent line and for a supply line alike. SI units."""
