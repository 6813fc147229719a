"""The programs that run the worksheet functions. None imports another."""
