"""The QDK's noise tables, which `run` takes as `noise`."""

from ._noise import LossPolicy, NoiseConfig, NoiseTable
from ._unsupported import NO_QIR, unsupported

__all__ = ["LossPolicy", "NeutralAtomDevice", "NoiseConfig", "NoiseTable", "run_qir"]

run_qir = NeutralAtomDevice = unsupported(NO_QIR)
