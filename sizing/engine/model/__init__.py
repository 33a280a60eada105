"""The equipment, the device that protects it, and a scenario that the device must relieve."""
