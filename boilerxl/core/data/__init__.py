"""Cited tables."""
