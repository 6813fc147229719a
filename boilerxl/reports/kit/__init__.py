"""The layout kit that every template is made with."""
