"""The building as something to turn and click: a page of its own, and a part of the HTML report."""
