"""Physics on numpy arrays. Nothing here knows a cell, a host or a language."""
