"""The prey's biomass, and what a shortage of it does to tigers (equations 5, 6a and 6b)."""

from aggregate_models.economics.parameters import BioeconomicParameters


def capacity_kg(parameters: BioeconomicParameters) -> float:
    return parameters.prey_capacity_kg_km2 * parameters.area_km2


def eaten_kg(parameters: BioeconomicParameters, prey_kg: float, tigers: float) -> float:
    """Equation 6a: what the tigers need, or all that they can catch."""
    return min(parameters.food_need_kg * tigers, parameters.predation_rate * prey_kg)


def depletion_factor(parameters: BioeconomicParameters, prey_kg: float, tigers: float) -> float:
    """Equation 6b: the share of their need that the tigers meet (η)."""
    need_kg = parameters.food_need_kg * tigers
    return eaten_kg(parameters, prey_kg, tigers) / need_kg if need_kg else 1.0


def before_hunting_kg(parameters: BioeconomicParameters, prey_kg: float, tigers: float) -> float:
    """Equation 5, but for the households' harvest."""
    growth_kg = parameters.prey_growth_rate * prey_kg * (1 - prey_kg / capacity_kg(parameters))
    return max(0.0, prey_kg + growth_kg - eaten_kg(parameters, prey_kg, tigers))
