"""What only starts and runs the site: its server, data folder, database, locks and outages."""
