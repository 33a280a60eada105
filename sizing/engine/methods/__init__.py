"""The five methods. Each puts a duty, a device and the rules between them together."""
