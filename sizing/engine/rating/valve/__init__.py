"""A relief valve between its lines, with or without a disc."""
