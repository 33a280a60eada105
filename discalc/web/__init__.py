"""What every page shares: its language, its security policy and forms that are handed back."""
