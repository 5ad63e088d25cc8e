"""Calling a limit state during an analysis: within a budget, on an executor, and with a record on disk."""
