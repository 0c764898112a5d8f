"""Datasets in, Datasets out: checks, calendar, blocks and labels."""
