"""Keyframes, skinning, inverse kinematics and physics, on arrays."""
