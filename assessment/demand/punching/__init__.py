"""The supports at which a slab may punch: those that the file lists, and the columns of analysed slabs."""
