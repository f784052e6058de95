"""λ, μ, F(t) and their trends, and the rates that the calculators use."""
