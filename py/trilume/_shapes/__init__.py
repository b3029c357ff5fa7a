"""Geometry that is not made of triangles: splines, signed distance shapes and volumes."""
