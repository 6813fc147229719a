"""The Excel add-in: our own VBA wrappers, with xlwings as the transport."""
