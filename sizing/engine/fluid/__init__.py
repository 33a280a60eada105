"""What is known of the fluid: its name, its properties and its state at the inlet."""
