"""A flow that is known."""

from sizing.engine.fluid.flows import given_flow
from sizing.engine.loads.load import Load, steady

LOAD = Load(steady(lambda work, inlet: given_flow(work, inlet.unit, inlet.density)))
