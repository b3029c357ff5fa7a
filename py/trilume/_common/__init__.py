"""Argument checks, types, warnings and progress, which every other package uses."""
