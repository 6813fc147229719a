"""The function reference, made from the declarations."""
