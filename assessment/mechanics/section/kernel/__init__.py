"""The sections' inner loops, one section at a time, compiled by Numba.

Nothing here has a dimension but force. `down` is the distance below the centroid over the section's height,
and `right` the distance from its vertical axis over its width. A moment is a force times one of those.
"""
