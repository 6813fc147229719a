"""Sharing a load between boilers (Zhitarenko 2014)."""
