"""What the risk and stability questions are made of."""
