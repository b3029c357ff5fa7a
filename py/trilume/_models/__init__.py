"""Triangle meshes: from files, from arrays and from other libraries."""
