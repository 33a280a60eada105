"""What a nozzle or a line passes, its margin and its second opinion."""
