"""The books against the law: each year recomputed from its booked opening."""
