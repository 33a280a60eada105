"""The plant's relief file: attachments, action items, a project's own causes, and where the plant stands."""
