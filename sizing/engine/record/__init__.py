"""What a calculation says about itself: steps, checks, tables and figures. Nothing calculates from these."""
