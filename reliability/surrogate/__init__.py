"""Active learning: a Gaussian process stands in for a costly limit state, and chooses where to call it."""
