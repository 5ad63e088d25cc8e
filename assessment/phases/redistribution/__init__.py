"""Redistribution of moments by the static theorem (DB-SE D.5.1.2). See docs/redistribution.md."""
