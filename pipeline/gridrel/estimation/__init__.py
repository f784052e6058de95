"""Samples to F(t), λ and μ. The only code that imports lifelines or pandas."""
