"""The networks, and the crops that each learns from."""
