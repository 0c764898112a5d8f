"""Readers: one module a kind of file, over a few that they share."""
