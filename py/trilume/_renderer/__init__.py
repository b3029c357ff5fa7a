"""Calling the native renderer on a snapshot of a scene, for frames and for ray queries."""
