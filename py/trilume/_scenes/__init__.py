"""`Scene`, and the functions that draw one: as a frame, a movie, a preview or on a cluster."""
