"""The compile policy: every compiled function is a `formula` or a `kernel`."""

import hashlib
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import caching, compiler, compiler_machinery, event, ir, types, untyped_passes

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {
    "error_model": "numpy",  # a division by zero must not branch
    "fastmath": {"contract", "arcp", "nsz"},  # not nnan or ninf: a gap must stay a NaN
    "no_cfunc_wrapper": True,
}


def formula(function: Function) -> Function:
    """Compile a function that is inlined into the kernels that call it."""
    return cast(Function, _compile(function, forceinline=True))


def kernel(function: Function) -> Function:
    """Compile a loop over arrays: serial, without the GIL, on first use, and cached on disk.

    An array that a kernel writes must not overlap any other of its arguments. A kernel may be a
    closure over formulas, which is how one loop serves several models.
    """
    if numba.config.DISABLE_JIT:
        return cast(Function, np.errstate(all="ignore")(function))
    formulas = [cell.cell_contents for cell in function.__closure__ or ()]
    for inner in formulas:  # closures share their code, so only the name tells them apart
        function.__qualname__ += f".{getattr(inner, '__name__', inner)}"
    compiled = _compile(function, nogil=True)
    with suppress(RuntimeError):  # nowhere to write: compile in every process
        compiled._cache = _Cache(function, formulas)
    return cast(Function, compiled)


@contextmanager
def on_first_compile(notify: Callable[[], None]) -> Iterator[None]:
    """Call `notify` once if anything within has to be compiled, and is not in the cache."""
    with event.install_listener("numba:compile", _Once(notify)):
        yield


class _Once(event.Listener):
    def __init__(self, notify: Callable[[], None]) -> None:
        self._pending = [notify]

    def on_start(self, _: Any) -> None:
        while self._pending:
            self._pending.pop()()

    def on_end(self, _: Any) -> None:
        pass


def _compile(function: Callable[..., Any], **options: Any) -> Any:
    return numba.jit(function, nopython=True, pipeline_class=_Compiler, **_OPTIONS, **options)


@compiler_machinery.register_pass(mutates_CFG=False, analysis_only=False)
class _SingleLiterals(compiler_machinery.FunctionPass):
    """Make float constants float32 in a function that was given float32, as NumPy does.

    Numba types them as float64, which would halve the vector width. With this pass one plainly
    written formula runs in float32 in the chain and in float64 in `sunloom.models`.
    """

    _name = "sunloom_single_literals"

    def __init__(self) -> None:
        super().__init__()

    def run_pass(self, state: Any) -> bool:
        if not any(map(_is_single, state.args)):
            return False
        for block in state.func_ir.blocks.values():
            for assignment in block.find_insts(ir.Assign):
                node = assignment.value
                if isinstance(node, ir.Const | ir.Global | ir.FreeVar) and _is_float(node.value):
                    assignment.value = ir.Const(_single(node.value), node.loc)
        return True


def _is_single(argument: Any) -> bool:
    if isinstance(argument, types.BaseTuple):
        return any(map(_is_single, argument))
    return bool(getattr(argument, "dtype", argument) == types.float32)


def _is_float(value: Any) -> bool:
    if type(value) is tuple:
        return bool(value) and all(map(_is_float, value))
    return type(value) is float


def _single(value: Any) -> Any:
    return tuple(map(_single, value)) if type(value) is tuple else np.float32(value)


class _Compiler(compiler.CompilerBase):
    def define_pipelines(self) -> list[Any]:
        # Unless it knows that a table and an output are distinct, LLVM vectorises no lookup.
        self.state.flags.noalias = True
        passes = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.add_pass_after(_SingleLiterals, untyped_passes.IRProcessing)
        passes.finalize()
        return [passes]


class _Cache(caching.FunctionCache):
    """Numba's cache, keyed also by the source of every kernel module that a kernel imports."""

    def __init__(self, function: Callable[..., Any], formulas: list[Any]) -> None:
        super().__init__(function)
        self._modules = {getattr(f, "__module__", __name__) for f in (function, *formulas)}

    def _index_key(self, signature: Any, codegen: Any) -> tuple[Any, ...]:
        return signature, codegen.magic_tuple(), *map(_digest, sorted(self._modules))

    def save_overload(self, signature: Any, data: Any) -> None:
        with suppress(OSError):  # a full disk costs the cache, not the run
            super().save_overload(signature, data)


@cache
def _digest(module: str) -> str:
    source = Path(sys.modules[module].__file__ or "").read_bytes()
    imports = re.findall(r"^from (sunloom\.kernels[\w.]*) import", source.decode(), re.MULTILINE)
    return hashlib.sha256(source + "".join(map(_digest, imports)).encode()).hexdigest()
