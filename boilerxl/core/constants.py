"""Unit sizes and conventions shared by all methods."""

KJ_PER_KCAL = 4.1868  # the International Table calorie
GJ_PER_GCAL = KJ_PER_KCAL
GJ_PER_MWH = 3.6
GJ_PER_TCE = 7 * GJ_PER_GCAL  # a tonne of coal equivalent, 29.3076 GJ
SECONDS_PER_HOUR = 3600.0
MPA_PER_KGF_CM2 = 0.0980665
ATMOSPHERE = 0.101325  # MPa
ZERO_CELSIUS = 273.15  # K
MOLAR_VOLUME = 22.414  # m³/kmol at 0 °C and one atmosphere
