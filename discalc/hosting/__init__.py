"""Starting and running the server: its processes, data folder, database, locks and outages."""
