"""Formulas as files store them, restated so that the engine computes what Excel would."""
