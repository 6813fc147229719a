"""A module for each template, with `TITLE` and `build(book)`; the longer ones keep their rows or a sheet apart."""
