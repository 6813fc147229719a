"""Filling a template from a CSV file or a workbook, as users save them."""
