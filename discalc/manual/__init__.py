"""The manual at /manual/, rendered from the Markdown files in docs/."""
