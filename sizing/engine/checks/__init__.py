"""Judge: from ratings to checks and one verdict. Nothing here changes a number."""
