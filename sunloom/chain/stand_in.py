"""Monthly GHI from sunshine hours or cloud cover, where none was measured."""

from sunloom.chain.options import Options
from sunloom.chain.sites import Layout, Sites


def with_ghi(sites: Sites, layout: Layout, options: Options) -> Sites:
    return sites
