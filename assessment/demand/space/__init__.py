"""A whole building as a mechanical model in three dimensions: its stiffness, its loads and its sway."""
