"""What every part of the engine uses: words, units, pipe sizes, tables and the names of sources."""
