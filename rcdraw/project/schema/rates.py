"""The keys of the [prices] and [co2_kg] tables."""

from typing import Annotated, Any

from pydantic import Field, PlainValidator

from rcdraw.options.rates import Rates
from rcdraw.project.schema.fields import Number, Table, Text, parsed_by, within
from rcdraw.reading.names import quoted
from rcdraw.reading.numbers import number_of
from rcdraw_design.model.materials import concrete_class

HIGHEST = 1e9
Rate = Annotated[Number, within(0, HIGHEST)]


def _rate(value: Any) -> float:
    if not isinstance(value, list | dict) and 0 <= (rate := number_of(value)) <= HIGHEST:
        return rate
    raise ValueError(f'{quoted(value)} is not a rate. Write 150, or one for each class: {{ "C25/30" = 150 }}.')


def _by_class(value: Any) -> float | dict[str, float]:
    if not isinstance(value, dict) or not value:
        return _rate(value)
    spelt = parsed_by(lambda name: concrete_class(name)[0])
    return {str(spelt(name)): _rate(rate) for name, rate in value.items()}


class FactorsTable(Table):
    concrete_per_m3: Annotated[float | dict[str, float], PlainValidator(_by_class)]
    steel_per_kg: Rate
    formwork_per_m2: Rate = 0.0

    def rates(self, unit: str = "kg") -> Rates:
        return Rates(self.concrete_per_m3, self.steel_per_kg, self.formwork_per_m2, unit)


class PricesTable(FactorsTable):
    currency: Annotated[Text, Field(max_length=8)] = "EUR"


class RateKeys(Table):
    prices: PricesTable | None = None
    co2_kg: FactorsTable | None = None

    def price_list(self) -> Rates | None:
        return self.prices.rates(self.prices.currency) if self.prices else None

    def co2_factors(self) -> Rates | None:
        return self.co2_kg.rates() if self.co2_kg else None
