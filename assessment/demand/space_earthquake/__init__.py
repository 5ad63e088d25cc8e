"""The earthquake on a `[structure]`: its masses, its modes, and the forces on its members."""
