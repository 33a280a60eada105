"""Rate: what given hardware passes in a duty. Nothing here selects hardware or gives a verdict."""
