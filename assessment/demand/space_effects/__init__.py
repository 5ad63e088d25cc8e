"""The effects of the actions on a whole building, from its model in three dimensions."""
