"""The published models, as plain functions of scalars, arrays, Series and DataArrays."""
