"""Elementary functions without a call into libm, so that the loops around them vectorise.

The polynomials are Chebyshev interpolants, good to a few units of float32's last place. Given
float64, each function is the exact one.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.extending import overload

from sunloom.kernels.jit import Function, formula

PI = math.pi
DEGREES = 180.0 / math.pi  # in a radian
LN2 = math.log(2.0)

_EXP2 = (1.0, 0.693147188, 0.240221075, 0.0555035711, 0.00967603192, 0.00133908634)
_LOG1P = (
    *(0.999999968, -0.500003751, 0.33334606, -0.24968907),
    *(0.199133479, -0.172782061, 0.161262479, -0.0989535074),
)
_ARCCOS = (
    *(1.5707963, -0.214598156, 0.0889688532, -0.0501143031),
    *(0.0307221224, -0.0168410524, 0.00649152143, -0.00121173777),
)
_SIN = (1.0, -1 / 6, 1 / 120, -1 / 5040, 1 / 362880, -1 / 39916800)


def _in_place_of(exact: Callable[..., Any]) -> Callable[[Function], Function]:
    """Use the decorated approximation for compiled float32, and `exact` for all else."""

    def decorate(approximation: Function) -> Any:
        fast = formula(approximation)

        def chosen(x: float) -> float:
            return exact(x)

        @overload(chosen, jit_options={"forceinline": True}, strict=False)
        def choose(x: Any) -> Any:
            function = fast if x == types.float32 else exact
            return lambda x: function(x)

        return chosen

    return decorate


@formula
def clip(x: float, low: float, high: float) -> float:
    """`x` within its bounds. NaN stays NaN."""
    x = low if x < low else x
    return high if x > high else x


@formula
def polynomial(x: float, coefficients: tuple[float, ...]) -> float:
    """The polynomial with these coefficients, from the constant upwards."""
    total = coefficients[-1]
    for i in range(len(coefficients) - 2, -1, -1):
        total = total * x + coefficients[i]
    return total


@_in_place_of(np.exp)
def exp(x: float) -> float:
    twos = clip(x / LN2, -126.0, 127.0)
    whole = np.rint(twos)
    # Adding 1.5 × 2²³ leaves an integer in the low bits, and is defined for NaN too.
    bits = np.int32(np.float32(whole + 12583039.0).view(np.int32) << 23)
    return bits.view(np.float32) * polynomial(twos - whole, _EXP2)


@_in_place_of(np.log)
def log(x: float) -> float:
    """For positive `x`; zero gives −88."""
    bits = np.float32(x).view(np.int32)
    twos = np.int32(np.int32(bits - 0x3F3504F3) >> 23)  # leaves a mantissa from √½ to √2
    rest: Any = np.int32(bits - (twos << 23)).view(np.float32) - 1.0
    return np.float32(twos) * LN2 + rest * polynomial(rest, _LOG1P) + 0.0 * x


@formula
def power(base: float, exponent: float) -> float:
    """For a positive base."""
    return exp(exponent * log(base))


@_in_place_of(np.sin)
def sin(x: float) -> float:
    x -= 2.0 * PI * np.rint(x / (2.0 * PI))
    x = np.copysign(PI, x) - x if abs(x) > 0.5 * PI else x
    return x * polynomial(x * x, _SIN)


@_in_place_of(np.cos)
def cos(x: float) -> float:
    return sin(0.5 * PI - abs(x))


@_in_place_of(np.arccos)
def _arccos(x: float) -> float:
    angle = np.sqrt(1.0 - abs(x)) * polynomial(abs(x), _ARCCOS)
    return PI - angle if x < 0.0 else angle


@formula
def arccos(x: float) -> float:
    """With `x` held within ±1, which rounding may pass."""
    return _arccos(clip(x, -1.0, 1.0))


@formula
def arcsin(x: float) -> float:
    return 0.5 * PI - arccos(x)


@formula
def bearing(east: float, north: float) -> float:
    """Direction of a horizontal vector [rad], clockwise from north, 0 to 2π."""
    length = np.sqrt(east * east + north * north) + 1e-30
    # Measure from the nearer axis: the arc cosine is ill-conditioned near ±1.
    small = arcsin(min(abs(east), abs(north)) / length)
    angle = small if abs(east) < abs(north) else 0.5 * PI - small
    angle = PI - angle if north < 0.0 else angle
    return 2.0 * PI - angle if east < 0.0 else angle
