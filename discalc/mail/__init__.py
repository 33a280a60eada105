"""Mail that leaves through the task queue, and stays in an outbox until the mail server has taken it."""
