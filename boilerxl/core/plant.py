"""The energy balance of a condensing plant, and the saving of combined heat and power (Bulanin 2019)."""

from boilerxl.core.arrays import Values
from boilerxl.core.constants import GJ_PER_GCAL, GJ_PER_MWH, GJ_PER_TCE


def plant_balance(
    q_fuel: float,
    q_boiler: float,
    q_turbine: float,
    generated: float,
    own_boiler: float,
    own_transport: float,
    own_turbine: float,
) -> dict[str, float]:
    """Fig. 1: net efficiencies in %, and eight losses that add up, with the power delivered, to `q_fuel`."""
    heat_rate = q_turbine / generated  # the paper divides by the power delivered, which does not close
    delivered = generated - own_boiler - own_transport - own_turbine
    net_boiler = q_boiler - heat_rate * own_boiler
    net_turbine = q_turbine - heat_rate * (own_boiler + own_transport)
    condenser = [(heat_rate - 1) * power for power in (own_boiler, own_transport, own_turbine, delivered)]
    losses = [q_fuel - q_boiler, q_boiler - q_turbine, *condenser, own_boiler, own_transport + own_turbine]
    return {
        "eta_boiler": 100 * net_boiler / q_fuel,
        "eta_transport": 100 * net_turbine / net_boiler,
        "eta_turbine": 100 * delivered / net_turbine,
        "eta_plant": 100 * delivered / q_fuel,
        **{f"loss_{number}": loss for number, loss in enumerate(losses, 1)},
        "delivered": delivered,
    }


def separate_fuel(power: Values, heat: Values, eff_condensing: Values, eff_boiler_house: Values) -> Values:
    """Fig. 2: t c.e. that a condensing plant and a boiler house need for `power` MWh and `heat` Gcal."""
    return 100 * (power * GJ_PER_MWH / eff_condensing + heat * GJ_PER_GCAL / eff_boiler_house) / GJ_PER_TCE
