"""Recalculation without a spreadsheet program. The entry is `boilerxl.recalc`."""
