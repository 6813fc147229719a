"""One module for each template; each has `TITLE` and `build(book)`."""
