"""Irradiance at the open site, at the block's step."""

from typing import Any

from sunloom.chain.block import Block, link
from sunloom.chain.links.beam import Irradiance, hourly_irradiance


@link
def open_site(block: Block) -> Irradiance:
    return hourly_irradiance(block)


MODELS: dict[str, Any] = {}
