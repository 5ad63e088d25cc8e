"""The answer to the owner, in plain words. The report and the console both print it."""
