"""What looks wrong in the loaded data."""
