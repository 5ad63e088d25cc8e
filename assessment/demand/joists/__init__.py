"""One-way floors: each line of joists as a continuous beam, and its spans as elements."""
