"""The parts of a scene besides its geometry: cameras, lights, materials and transforms."""
