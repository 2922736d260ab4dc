"""Integer programs: a small builder, and HiGHS behind it."""
